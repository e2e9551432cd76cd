package io.clearway.app.bringup;

import io.clearway.adapter.mqtt.RobotLink;
import io.clearway.adapter.realtime.Daemon;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.sim.WarmUp;
import io.clearway.app.calibrate.PoseSource;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.setup.RobotSetup;
import java.util.List;
import java.util.stream.Stream;

/** Checks what a robot needs beyond its board: the broker, poses, and time enough to solve. */
public final class SystemChecks {
    private static final double LISTEN_SECONDS = 2;
    private static final double LEAST_RATE = 8;

    private SystemChecks() {}

    /**
     * Checks the broker and the poses on it.
     *
     * @param expectsPoses false where the robot has its wheels alone, or makes up its own poses
     */
    public static List<Finding> network(RobotConfig config, RobotSetup setup, boolean expectsPoses) {
        SystemClock clock = new SystemClock();
        try (PoseFeed feed = new PoseFeed(config, clock)) {
            new RobotLink(config.broker(), config.topics(), setup.id()).probeAccess();
            Finding broker = Finding.ok("broker", config.broker().toString());
            if (!expectsPoses) {
                return List.of(broker, Finding.ok("poses", "none are needed from outside"));
            }
            clock.sleepUntil(clock.now() + LISTEN_SECONDS);
            return Stream.concat(
                            Stream.of(broker),
                            poses(
                                    feed.take(),
                                    feed.complaint(),
                                    config.topics().of(setup.id(), "pose"),
                                    setup.pose().timeout())
                                    .stream())
                    .toList();
        } catch (Failure e) {
            return List.of(Finding.fail(
                    "broker",
                    String.valueOf(e.getMessage()),
                    "start one (sudo apt install mosquitto), or correct mqtt in " + config.file()));
        }
    }

    static List<Finding> poses(List<PoseSource.Fix> fixes, String complaint, String topic, double timeout) {
        if (fixes.isEmpty()) {
            return List.of(
                    complaint.isEmpty()
                            ? Finding.fail(
                                    "poses",
                                    "none on " + topic,
                                    "start the tracker, and check its site and robot id; or set pose.source: wheels")
                            : Finding.fail(
                                    "poses",
                                    "refused: " + complaint,
                                    "send {\"x\": 1.0, \"y\": 2.0, \"yaw\": 0.5}, with \"t\" in Unix seconds if at all"));
        }
        double rate = fixes.size() / LISTEN_SECONDS;
        double oldest = fixes.stream().mapToDouble(PoseSource.Fix::age).max().orElseThrow();
        String rated = Text.format("%.0f a second", rate);
        String aged = Text.format("up to %.0f ms on arrival", 1e3 * oldest);
        return List.of(
                rate >= LEAST_RATE
                        ? Finding.ok("pose rate", rated)
                        : Finding.fail(
                                "pose rate", rated, "send 10 or more a second; for a camera, lower its resolution"),
                oldest + 2 / rate < timeout
                        ? Finding.ok("pose age", aged)
                        : Finding.fail(
                                "pose age",
                                aged,
                                "speed up the tracker, synchronise the clocks, or raise pose.timeout"));
    }

    public static Finding solveTime(RobotSetup setup) {
        WarmUp.run(setup.spec(), 4000, 10);
        double micros = WarmUp.run(setup.spec(), 1000, 5).percentileMicros(99);
        double budget = 1e6 * Math.min(Daemon.SOLVE_SHARE * DriveSettings.STEP, setup.period() / 2);
        String seen = Text.format(
                "99%% of steps within %.2f ms; the period is %.0f ms, and %.0f ms of it are for the solve",
                micros / 1e3, 1e3 * setup.period(), budget / 1e3);
        return micros <= budget
                ? Finding.ok("solve time", seen)
                : Finding.fail(
                        "solve time",
                        seen,
                        "lower controller.horizon, and check that the machine is not busy, hot or short of power");
    }
}
