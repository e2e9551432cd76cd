package io.clearway.campaign;

import io.clearway.core.motion.Reserve;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.estimate.PoseSettings;
import io.clearway.robot.setup.RobotSetup;
import java.util.function.UnaryOperator;

/** What keeps a robot clear of things when it is not what it was told, and how to turn each off. */
enum Remedy {
    /** Room for error that does not average down: the poses' accuracy, and the reserve's distance. */
    FLOOR,
    /** A speed that leaves room for a stall. */
    STALL,
    /** A speed that leaves room for the tracking error seen. */
    DRIFT,
    /** The estimate of the poses' delay, and of the motors' lag. */
    DELAY,
    /** Routes that keep a comfortable distance. */
    COMFORT;

    UnaryOperator<RobotSetup> turnedOff() {
        return setup -> setup.with(without(setup.spec()), without(setup.pose()));
    }

    private RobotSpec without(RobotSpec spec) {
        Reserve reserve = spec.reserve();
        return spec.with(new Reserve(
                        this == FLOOR ? 0 : reserve.distance(),
                        this == STALL ? 0 : reserve.stall(),
                        this == DRIFT ? 0 : reserve.drift()))
                .with(this == COMFORT ? spec.tuning().withComfort(0) : spec.tuning());
    }

    private PoseSettings without(PoseSettings pose) {
        return new PoseSettings(
                pose.external(),
                pose.positionNoise(),
                pose.yawNoise(),
                this == FLOOR ? 0 : pose.accuracy(),
                pose.timeout(),
                pose.tag(),
                pose.slip(),
                pose.sizeDoubt(),
                this == DELAY ? 0 : pose.delayDoubt(),
                pose.measured());
    }
}
