package io.clearway.core.scan;

/** One turn of a lidar, in the order of measurement. It is refilled for each turn, so that scans make no garbage. */
public final class Scan {
    /** Several times the beams of any hobby lidar. */
    public static final int MAX_BEAMS = 4096;

    /** The range of a beam that met nothing, or nothing that it could measure. */
    public static final double NO_RETURN = Double.POSITIVE_INFINITY;

    private final double[] angles = new double[MAX_BEAMS];
    private final double[] ranges = new double[MAX_BEAMS];
    private final double[] times = new double[MAX_BEAMS];
    private int size;
    private double reach = Double.POSITIVE_INFINITY;

    public void clear() {
        size = 0;
        reach = Double.POSITIVE_INFINITY;
    }

    /** Says that beams without a return looked no further than this many metres, whatever the lidar's settings say. */
    public void limitTo(double range) {
        reach = range;
    }

    public double reach() {
        return reach;
    }

    /**
     * Adds a beam, and returns whether there was room.
     *
     * @param angle radians anticlockwise from the lidar's own x axis
     * @param time when it was measured, on the robot's clock
     */
    public boolean add(double angle, double range, double time) {
        if (size == MAX_BEAMS) {
            return false;
        }
        angles[size] = angle;
        ranges[size] = range;
        times[size++] = time;
        return true;
    }

    public void copyFrom(Scan other) {
        size = other.size;
        reach = other.reach;
        System.arraycopy(other.angles, 0, angles, 0, size);
        System.arraycopy(other.ranges, 0, ranges, 0, size);
        System.arraycopy(other.times, 0, times, 0, size);
    }

    public int size() {
        return size;
    }

    public double angle(int beam) {
        return angles[beam];
    }

    public double range(int beam) {
        return ranges[beam];
    }

    public double time(int beam) {
        return times[beam];
    }
}
