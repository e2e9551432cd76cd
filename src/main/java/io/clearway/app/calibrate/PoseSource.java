package io.clearway.app.calibrate;

import io.clearway.core.geometry.Pose;
import java.util.List;

/** What tells a calibration where the robot really is. Any fixed frame will do. */
public interface PoseSource {
    /**
     * A pose.
     *
     * @param time when it was true, on the rig's clock, and {@code age} how long before its arrival that was
     * @param timed whether that time is known, and does not rest on {@code pose.delay}
     */
    record Fix(Pose pose, double time, double age, boolean timed) {
        public Fix at(Pose other) {
            return new Fix(other, time, age, timed);
        }
    }

    /** The poses that have come since the last call, oldest first. It must not wait. */
    List<Fix> take();
}
