package io.clearway.adapter.base;

import io.clearway.robot.io.Fault;
import java.util.List;

/**
 * A robot's motors and encoders as they are wired, with nothing known about their directions or sizes. The control thread
 * calls {@link #read}, {@link #power} and {@link #cut}, so those may neither allocate nor wait.
 */
public interface Base extends AutoCloseable {
    /** What a base reports. It leaves alone what it does not have. */
    final class Readings {
        /** The encoders' counts since the base was opened. */
        public double leftTicks;

        public double rightTicks;
        public boolean stopPressed;
        public Fault fault = Fault.NONE;
    }

    /** A base as a config describes it. */
    interface Settings {
        /** Claims the hardware with the motors off, or throws a {@code Failure} that says what to do. */
        Base open();

        /** A few words for {@code clearway check}. */
        String describe();

        /** Whether the base holds its wheels' speeds itself. A power is then a share of its top speed, not a duty. */
        default boolean ownSpeedLoop() {
            return false;
        }
    }

    void read(Readings readings);

    /** Sets each motor's power, from -1 to 1, until the next call. */
    void power(double left, double right);

    /** Takes the power off. Safe from any thread, also while the control thread hangs. */
    void cut();

    /** Whether it reports {@link Readings#stopPressed}. */
    default boolean hasStopSwitch() {
        return false;
    }

    /** The lines that tell systemd/stop-motors how to stop this base once the process is gone, in a safe order. */
    List<String> stopSteps();

    /** Stops the motors, and lets go of the hardware. */
    @Override
    void close();
}
