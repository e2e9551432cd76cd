package io.clearway.core.geometry;

/** An axis-aligned box. In 2-D it is flat, at z = 0. */
public final class Box {
    public double minX;
    public double minY;
    public double minZ;
    public double maxX;
    public double maxY;
    public double maxZ;

    public Box() {
        clear();
    }

    /** Makes it empty. */
    public Box clear() {
        minX = minY = minZ = Double.POSITIVE_INFINITY;
        maxX = maxY = maxZ = Double.NEGATIVE_INFINITY;
        return this;
    }

    public Box include(double x, double y, double z) {
        // Plain comparisons: Math.min's care for NaN and -0.0 is slow on this hot path.
        minX = x < minX ? x : minX;
        minY = y < minY ? y : minY;
        minZ = z < minZ ? z : minZ;
        maxX = x > maxX ? x : maxX;
        maxY = y > maxY ? y : maxY;
        maxZ = z > maxZ ? z : maxZ;
        return this;
    }

    public Box include(Box other) {
        return include(other.minX, other.minY, other.minZ).include(other.maxX, other.maxY, other.maxZ);
    }

    public Box grow(double by) {
        minX -= by;
        minY -= by;
        minZ -= by;
        maxX += by;
        maxY += by;
        maxZ += by;
        return this;
    }

    /** Whether the boxes come within {@code range} of each other on every axis. */
    public boolean near(Box other, double range) {
        return minX - range <= other.maxX
                && other.minX <= maxX + range
                && minY - range <= other.maxY
                && other.minY <= maxY + range
                && minZ - range <= other.maxZ
                && other.minZ <= maxZ + range;
    }

    public double width() {
        return maxX - minX;
    }

    public double height() {
        return maxY - minY;
    }

    public double depth() {
        return maxZ - minZ;
    }

    double middle(int axis) {
        return (axis == 0 ? minX + maxX : axis == 1 ? minY + maxY : minZ + maxZ) / 2;
    }
}
