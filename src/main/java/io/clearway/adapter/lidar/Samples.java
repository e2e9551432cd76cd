package io.clearway.adapter.lidar;

/** The measurements of one packet, in the makers' terms. It is refilled for each packet. */
final class Samples {
    /** A YDLIDAR packet counts its samples in one byte. */
    static final int CAPACITY = 255;

    /** Clockwise from the lidar's zero mark, and not always within one turn. */
    final double[] degrees = new double[CAPACITY];
    /** 0 where there was no return. */
    final double[] millimetres = new double[CAPACITY];

    int count;
    /** Seconds from one measurement to the next. */
    double period;

    /** Spreads {@code count} angles evenly, clockwise, and returns the degrees between the first and the last. */
    double spread(double first, double last) {
        double span = (last - first + 360) % 360;
        for (int i = 0; i < count; i++) {
            degrees[i] = first + span * i / Math.max(1, count - 1);
        }
        return span;
    }
}
