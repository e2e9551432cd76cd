package io.clearway.app.bringup;

import io.clearway.core.input.Failure;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Measures a drive: one wheel at a time for the directions, a short straight run for scale, and spins on the spot,
 * which need no room, for the motors' speed, deadband and lag.
 */
public final class Calibration {
    private static final double[] SPIN_POWERS = {0.25, 0.5, 0.75};
    private static final double SPIN_SECONDS = 2.5;
    private static final double RUN_LENGTH = 0.4;
    private static final double NUDGE_TURN = 0.5;
    private static final double SETTLE_SECONDS = 1.5;

    /** Where the robot stands after a stop: the encoder counts, and the mean of the latest poses. */
    private record Stand(double left, double right, double x, double y, double yaw) {}

    /** A straight line y = slope x (x - root), fitted by least squares. */
    private record Line(double slope, double root) {
        static Line through(List<double[]> points) {
            double meanX = points.stream().mapToDouble(p -> p[0]).average().orElse(Double.NaN);
            double meanY = points.stream().mapToDouble(p -> p[1]).average().orElse(Double.NaN);
            double slope = points.stream()
                            .mapToDouble(p -> (p[0] - meanX) * (p[1] - meanY))
                            .sum()
                    / points.stream()
                            .mapToDouble(p -> (p[0] - meanX) * (p[0] - meanX))
                            .sum();
            return new Line(slope, meanX - meanY / slope);
        }
    }

    private final Rig rig;
    private final boolean encoders;
    private final boolean tracked;
    private final Consumer<String> progress;
    private final List<PoseFeed.Fix> fixes = new ArrayList<>();
    private final double[] motorSigns = {1, 1};
    private final double[] encoderSigns = {1, 1};
    private Rig.Reading last;
    private double ticksPerMetre;
    private double track;
    private double breakaway;

    /**
     * @param ticksPerMetre the config's, or 0 without encoders
     * @param tracked whether poses arrive; without them the scale and the track are taken from the config
     */
    public Calibration(Rig rig, double ticksPerMetre, double track, boolean tracked, Consumer<String> progress) {
        this.rig = rig;
        this.ticksPerMetre = ticksPerMetre;
        this.track = track;
        this.tracked = tracked;
        this.progress = progress;
        encoders = ticksPerMetre > 0;
        last = rig.step(0, 0);
    }

    /** The measured values, by their keys in the calibration file. */
    public Map<String, Object> run() {
        findDirection(0, "left");
        findDirection(1, "right");
        double gentle = breakaway + 0.15 * (1 - breakaway);
        double straightSpeed = tracked ? measureScale(gentle) : Double.NaN;
        progress.accept("Spinning on the spot at three powers, each way");
        List<double[]> rates = new ArrayList<>();
        List<Double> lags = new ArrayList<>();
        double rolled = 0;
        double turned = 0;
        for (double power : SPIN_POWERS) {
            for (int way = -1; way <= 1; way += 2) {
                double duty = breakaway + power * (1 - breakaway);
                Stand before = stop();
                Line ramp = spin(duty, way);
                Stand after = stop();
                rates.add(new double[] {duty, ramp.slope});
                lags.add(ramp.root);
                rolled += way * (after.right - before.right - after.left + before.left);
                turned += way * (after.yaw - before.yaw);
            }
        }
        Line motor = Line.through(rates);
        double topSpeed = motor.slope * (1 - motor.root);
        if (encoders) {
            track = tracked ? rolled / ticksPerMetre / turned : track;
        } else {
            // The spins gave turn rates; the straight run tells how fast the wheels go for one.
            track = 2 * straightSpeed / (motor.slope * (gentle - motor.root));
            topSpeed *= track / 2;
        }
        return results(
                Math.max(0, motor.root),
                topSpeed,
                Math.max(0.005, lags.stream().mapToDouble(lag -> lag).average().orElseThrow()));
    }

    private Map<String, Object> results(double deadband, double topSpeed, double lag) {
        if (!(deadband <= 0.9 && topSpeed > 0 && lag <= 0.7 && track >= 0.01 && track <= 10)) {
            throw new Failure(Text.format(
                    "the measurements make no sense (deadband %.2f, top speed %.2f, lag %.2f, track %.3f); check for slipping wheels, a flat battery or lost poses",
                    deadband, topSpeed, lag, track));
        }
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("invert_left", motorSigns[0] < 0);
        values.put("invert_right", motorSigns[1] < 0);
        if (encoders) {
            values.put("invert_left_encoder", encoderSigns[0] < 0);
            values.put("invert_right_encoder", encoderSigns[1] < 0);
        }
        if (encoders && tracked) {
            values.put("ticks_per_metre", Math.round(ticksPerMetre));
        }
        values.put("deadband", Json.round(deadband));
        values.put("top_speed", Json.round(topSpeed));
        values.put("lag", Json.round(lag));
        if (tracked) {
            values.put("track", Json.round(track));
        }
        return values;
    }

    /** Raises one motor's power slowly until the robot has pivoted a little. */
    private void findDirection(int wheel, String side) {
        progress.accept("Turning the " + side + " wheel");
        Stand before = stop();
        double duty = 0;
        for (double moved = 0; moved < 1; ) {
            duty += moved < 0.1 ? 0.002 : 0.0002;
            if (duty > 1) {
                throw new Failure("the " + side + " wheel did not move" + (tracked ? " the robot" : " its encoder")
                        + " at full power; check the battery, the wiring, and that left and right are not swapped");
            }
            drive(wheel == 0 ? duty : 0, wheel == 1 ? duty : 0);
            moved = tracked
                    ? Math.abs(fixes.get(fixes.size() - 1).yaw() - before.yaw) / NUDGE_TURN
                    : Math.abs(ticks(wheel) - (wheel == 0 ? before.left : before.right))
                            / ticksPerMetre
                            / (NUDGE_TURN * track);
        }
        breakaway = Math.max(breakaway, duty);
        Stand after = stop();
        double own = wheel == 0 ? after.left - before.left : after.right - before.right;
        double other = wheel == 0 ? after.right - before.right : after.left - before.left;
        if (encoders && Math.abs(own) <= Math.abs(other)) {
            throw new Failure("the " + side + " encoder did not count while the " + side
                    + " wheel turned; check its wires, and that left and right are not swapped");
        }
        boolean forward = tracked ? ahead(before, after) > 0 : rig.ask("Did the " + side + " wheel roll forward?");
        if (tracked && (after.yaw < before.yaw) != (forward == (wheel == 0))) {
            throw new Failure("the " + side
                    + " motor drives the other side's wheel; swap left and right in the config, or check pose.tag");
        }
        motorSigns[wheel] = forward ? 1 : -1;
        encoderSigns[wheel] = encoders ? Math.signum(own) * motorSigns[wheel] : 1;
    }

    /** Drives straight out and back, sets the encoders' scale, and returns the steady speed. */
    private double measureScale(double duty) {
        progress.accept(Text.format("Driving %.1f m ahead and back", RUN_LENGTH));
        double distance = 0;
        double counted = 0;
        double seconds = 0;
        for (int way = 1; way >= -1; way -= 2) {
            Stand before = stop();
            double began = last.time();
            for (double gone = 0; gone < 0.75 * RUN_LENGTH && last.time() - began < 6; ) {
                drive(way * duty, way * duty);
                PoseFeed.Fix fix = fixes.get(fixes.size() - 1);
                gone = Math.hypot(fix.x() - before.x, fix.y() - before.y);
            }
            // What a lagging motor loses in starting, it makes up in stopping.
            seconds += last.time() - began;
            Stand after = stop();
            double half = (after.yaw - before.yaw) / 2;
            distance += way * ahead(before, after) * (Math.abs(half) < 1e-3 ? 1 : half / Math.sin(half));
            counted += way * (after.left - before.left + after.right - before.right) / 2;
        }
        ticksPerMetre = encoders ? counted / distance : 0;
        return distance / seconds;
    }

    /** Spins from rest. Once steady, travel grows as speed x (time - lag): wheel travel, or without encoders, yaw. */
    private Line spin(double duty, int way) {
        double began = last.time();
        double spread = ticks(1) - ticks(0);
        double yaw = tracked ? recent(PoseFeed.Fix::yaw) : 0;
        List<double[]> points = new ArrayList<>();
        while (last.time() - began < SPIN_SECONDS) {
            drive(-way * duty, way * duty);
            points.add(new double[] {last.time() - began, way * (ticks(1) - ticks(0) - spread) / 2 / ticksPerMetre});
        }
        Stream<double[]> travel = encoders
                ? points.stream()
                : fixes.stream().map(fix -> new double[] {fix.time() - began, way * (fix.yaw() - yaw)});
        return Line.through(
                travel.filter(point -> point[0] > 0.6 * SPIN_SECONDS).toList());
    }

    private Stand stop() {
        for (double until = last.time() + SETTLE_SECONDS; last.time() < until; ) {
            drive(0, 0);
        }
        if (tracked && fixes.isEmpty()) {
            throw new Failure("no poses arrive; 'clearway doctor' tells why");
        }
        return new Stand(
                ticks(0), ticks(1), recent(PoseFeed.Fix::x), recent(PoseFeed.Fix::y), recent(PoseFeed.Fix::yaw));
    }

    private void drive(double left, double right) {
        last = rig.step(motorSigns[0] * left, motorSigns[1] * right);
        for (PoseFeed.Fix fix : rig.poses()) {
            double before =
                    fixes.isEmpty() ? fix.yaw() : fixes.get(fixes.size() - 1).yaw();
            fixes.add(
                    new PoseFeed.Fix(fix.x(), fix.y(), before + State.wrap(fix.yaw() - before), fix.time(), fix.age()));
        }
        if (tracked
                && (left != 0 || right != 0)
                && last.time() - fixes.get(fixes.size() - 1).time() > 1) {
            throw new Failure("the poses stopped while the robot was moving");
        }
    }

    private double ticks(int wheel) {
        return encoderSigns[wheel] * (wheel == 0 ? last.leftTicks() : last.rightTicks());
    }

    private double recent(ToDoubleFunction<PoseFeed.Fix> value) {
        return fixes.subList(Math.max(0, fixes.size() - 8), fixes.size()).stream()
                .mapToDouble(value)
                .average()
                .orElse(0);
    }

    private static double ahead(Stand from, Stand to) {
        double heading = (from.yaw + to.yaw) / 2;
        return (to.x - from.x) * Math.cos(heading) + (to.y - from.y) * Math.sin(heading);
    }
}
