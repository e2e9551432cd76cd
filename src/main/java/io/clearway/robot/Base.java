package io.clearway.robot;

/** What the control loop moves: it says where the robot is, and follows the rates that it is given. */
public interface Base {
    /** Takes in one wheel step of readings, and writes the pose into {@code state}. */
    void sense(double now, double[] state, Snapshot report);

    /** Follows, for one wheel step, rates that go from those of {@code from} to those of {@code to}. */
    void follow(double[] from, double[] to);

    /** Keeps the motors off for one wheel step. */
    void coast();

    /** Takes the power off at once, from any thread. */
    void cut();
}
