package io.clearway.robot.io;

/** The port to what moves the robot. Only {@link #cut} may be called off the control thread, and no method may allocate or wait. */
public interface Drive {
    /** Fills in the readings for a time on the control loop's clock. */
    void read(double now, DriveInputs inputs);

    /** Follows a command until the next call, and enables the motors if they were cut. */
    void follow(DriveCommand command);

    /** Takes the power off the motors at once. Safe from any thread, also while the control thread hangs. */
    void cut();

    /** Whether it must be read at every wheel step even at rest, or a short press of its stop switch would be missed. */
    default boolean hasStopSwitch() {
        return false;
    }
}
