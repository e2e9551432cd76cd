package io.clearway.core.geometry;

/** A position with a yaw and a pitch (nose up is positive), ready to transform points. */
public final class Frame {
    public double x;
    public double y;
    public double z;
    public double cosYaw = 1;
    public double sinYaw;
    public double cosPitch = 1;
    public double sinPitch;

    public Frame set(double x, double y, double z, double yaw, double pitch) {
        this.x = x;
        this.y = y;
        this.z = z;
        cosYaw = Math.cos(yaw);
        sinYaw = Math.sin(yaw);
        cosPitch = pitch == 0 ? 1 : Math.cos(pitch);
        sinPitch = pitch == 0 ? 0 : Math.sin(pitch);
        return this;
    }

    public void set(Frame other) {
        x = other.x;
        y = other.y;
        z = other.z;
        cosYaw = other.cosYaw;
        sinYaw = other.sinYaw;
        cosPitch = other.cosPitch;
        sinPitch = other.sinPitch;
    }

    /** The world x of a vector given in this frame; {@link #turnY} and {@link #turnZ} give the rest. */
    public double turnX(double ahead, double left, double up) {
        return cosYaw * (cosPitch * ahead - sinPitch * up) - sinYaw * left;
    }

    public double turnY(double ahead, double left, double up) {
        return sinYaw * (cosPitch * ahead - sinPitch * up) + cosYaw * left;
    }

    public double turnZ(double ahead, double up) {
        return sinPitch * ahead + cosPitch * up;
    }

    /** The part of a world vector along this frame's nose; {@link #left} and {@link #up} give the rest. */
    public double ahead(double dx, double dy, double dz) {
        return cosPitch * (cosYaw * dx + sinYaw * dy) + sinPitch * dz;
    }

    public double left(double dx, double dy) {
        return cosYaw * dy - sinYaw * dx;
    }

    public double up(double dx, double dy, double dz) {
        return cosPitch * dz - sinPitch * (cosYaw * dx + sinYaw * dy);
    }
}
