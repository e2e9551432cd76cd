package io.clearway.navigate.sense;

/**
 * Standard deviations of what places a return in the world.
 *
 * @param range of a range
 * @param position of the robot's estimated position from one scan to the next, as {@code yaw} is of its heading
 */
public record Accuracy(double range, double position, double yaw) {
    /** The deviation of a point at a distance whose range is the mean of so many beams. */
    double at(double distance, int beams) {
        return Math.sqrt(range * range / beams + position * position + yaw * yaw * distance * distance);
    }

    /** The deviation across its beam of a point at a distance. */
    double across(double distance) {
        return Math.sqrt(position * position + yaw * yaw * distance * distance);
    }
}
