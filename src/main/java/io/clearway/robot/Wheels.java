package io.clearway.robot;

/** The port to a differential drive. Only {@link #cut} may be called off the control thread, and none may allocate. */
public interface Wheels {
    /** Brings the readings up to a time on the control loop's clock. */
    void sense(double now);

    /** The distance that the left wheel has rolled in all, at its nominal size; constant without encoders. */
    double leftTravel();

    double rightTravel();

    /** Whether a wired emergency stop is pressed, or its wire is broken. */
    boolean stopPressed();

    /** Drives each wheel at a speed until the next call, and enables the motors if they were cut. */
    void drive(double left, double right);

    /** Takes the power off both motors at once. Safe from any thread, also while the control thread hangs. */
    void cut();
}
