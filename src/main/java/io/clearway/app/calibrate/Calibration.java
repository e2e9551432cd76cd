package io.clearway.app.calibrate;

import io.clearway.app.calibrate.Run.Stand;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/**
 * The manoeuvres that measure a drive: each wheel alone for its direction, short straight runs for the scale, and spins on
 * the spot, which need no room, for the rest.
 */
public final class Calibration {
    /** Levels of effort: 0 is the power that just moves the robot, and 1 is the most that a manoeuvre uses. */
    private static final List<Double> STRAIGHT_LEVELS = List.of(0.25, 1.0);

    private static final List<Double> SPIN_LEVELS = List.of(1.0 / 3, 2.0 / 3, 1.0);
    /** That most, as a share of the power that is left above the one that just moves the robot. */
    private static final double STRAIGHT_SHARE = 0.2;

    private static final double SPIN_SHARE = 0.6;
    private static final List<Integer> WAYS = List.of(1, -1);
    private static final double SPIN_SECONDS = 2.5;
    private static final double STRAIGHT_SECONDS = 3;
    private static final double STRAIGHT_LENGTH = 0.35;
    /** The power rises by this much in each wheel step, and by a tenth of that once a tenth of a nudge has been made. */
    private static final double RAMP = 0.002;

    private static final double TENTH = 0.1;

    /**
     * What the config says of the robot.
     *
     * @param ticksPerMetre 0 without encoders. Without poses, this and {@code track} are taken as true.
     * @param poseDelay the delay that the poses' times already allow for
     * @param ownLoop the powers to keep within, for a base that holds its speeds itself
     */
    public record Known(double ticksPerMetre, double track, double poseDelay, Optional<Reach> ownLoop) {
        boolean encoders() {
            return ticksPerMetre > 0;
        }
    }

    /** The most power for a straight run and for a spin. */
    public record Reach(double straight, double spin) {}

    private record Direction(Side side, int way) {}

    private final Rig rig;
    private final Known known;
    private final boolean tracked;
    private final Consumer<String> progress;
    private final Pilot pilot;
    /** The power at which each wheel moves the robot. */
    private final Map<Direction, Double> breakaways = new HashMap<>();

    private Stand rest;

    public Calibration(Rig rig, Optional<PoseSource> poses, Known known, Consumer<String> progress) {
        this.rig = rig;
        this.known = known;
        this.progress = progress;
        tracked = poses.isPresent();
        pilot = new Pilot(rig, poses, known.ticksPerMetre * known.track);
        rest = pilot.stop();
    }

    /** The measured values, by their keys in the calibration file. */
    public Map<String, Object> run() {
        for (Side side : Side.values()) {
            progress.accept("Turning the " + side.word() + " wheel");
            findDirections(side);
        }
        progress.accept("Turning on the spot");
        double drag = findDrag();
        List<Run> runs = new ArrayList<>();
        progress.accept(Text.format("Driving %.2f m ahead and back, twice", STRAIGHT_LENGTH));
        for (double level : STRAIGHT_LEVELS) {
            WAYS.forEach(way -> runs.add(straight(way, level)));
        }
        progress.accept("Spinning on the spot at three powers, each way");
        for (double level : SPIN_LEVELS) {
            WAYS.forEach(way -> runs.add(spin(way, level, drag)));
        }

        Map<String, Object> values = new LinkedHashMap<>();
        for (Side side : Side.values()) {
            values.put("invert_" + side.word(), pilot.invertedMotors.contains(side));
            if (known.encoders()) {
                values.put("invert_" + side.word() + "_encoder", pilot.invertedEncoders.contains(side));
            }
        }
        values.putAll(new DriveFit(runs, known, tracked, pilot.posesAreTimed()).values());
        return values;
    }

    /** Nudges one wheel each way, and learns which way is forward for its motor and for its encoder. */
    private void findDirections(Side side) {
        Stand before = rest;
        double first = nudge(side, 1);
        double own = rest.ticks(side) - before.ticks(side);
        double other = rest.ticks(side.other()) - before.ticks(side.other());
        // A skid-steer's idle side is dragged along almost as far.
        if (known.encoders() && Math.abs(own) <= Math.abs(other) / 2) {
            throw new Failure("the " + side.word() + " encoder did not count while the " + side.word()
                    + " wheel turned; check its wires, and that left and right are not swapped");
        }
        boolean forward = tracked ? before.arcTo(rest) > 0 : rig.ask("Did the " + side.word() + " wheel roll forward?");
        if (!forward) {
            pilot.invertedMotors.add(side);
        }
        if (known.encoders() && (own > 0) != forward) {
            pilot.invertedEncoders.add(side);
        }
        rest = pilot.now();
        int way = forward ? 1 : -1;
        breakaways.put(new Direction(side, way), first);
        breakaways.put(new Direction(side, -way), nudge(side, -way));
    }

    private double nudge(Side side, int way) {
        return ramp(
                power -> pilot.drive(side == Side.LEFT ? way * power : 0, side == Side.RIGHT ? way * power : 0),
                () -> pilot.nudges(rest, pilot.now()),
                "the " + side.word() + " wheel did not move" + (tracked ? " the robot" : " its encoder")
                        + " at full power; check the battery, the wiring, and that left and right are not swapped");
    }

    /** The share of the remaining power that it takes to start a turn to the left, which also shows if sides are swapped. */
    private double findDrag() {
        Stand before = rest;
        double drag = ramp(
                share -> pilot.drive(power(Side.LEFT, -1, share), power(Side.RIGHT, 1, share)),
                () -> pilot.nudgesOfTurn(rest, pilot.now()),
                "the robot did not turn on the spot at full power; check the battery, and try a smoother floor");
        if (tracked && before.turnTo(rest) < 0) {
            throw new Failure(
                    "each motor drives the other side's wheel; swap left and right in the config, or check pose.tag");
        }
        if (known.encoders() && before.spreadTo(rest) < 0) {
            throw new Failure("each encoder counts the other side's wheel; swap left and right under encoders");
        }
        return drag;
    }

    /** Raises a power slowly from 0 until the robot has made a nudge, stops it, and returns that power. */
    private double ramp(DoubleConsumer drive, DoubleSupplier nudges, String complaint) {
        double power = 0;
        for (double moved = 0; moved < 1; moved = nudges.getAsDouble()) {
            power += moved < TENTH ? RAMP : TENTH * RAMP;
            if (power > 1) {
                throw new Failure(complaint);
            }
            drive.accept(power);
        }
        rest = pilot.stop();
        return power;
    }

    /** The signed power that lies a share of the way from a wheel's breakaway to full power. */
    private double power(Side side, int way, double share) {
        // A base with its own loop has no deadband to get over.
        double floor = known.ownLoop.isPresent() ? 0 : breakaways.getOrDefault(new Direction(side, way), 0.0);
        return way * (floor + share * (1 - floor));
    }

    private Run straight(int way, double level) {
        double share = level * known.ownLoop.map(Reach::straight).orElse(STRAIGHT_SHARE);
        Stand before = rest;
        Run run = pilot.run(
                before,
                power(Side.LEFT, way, share),
                power(Side.RIGHT, way, share),
                STRAIGHT_SECONDS,
                at -> distance(before, at) > STRAIGHT_LENGTH);
        rest = run.after();
        return run;
    }

    private double distance(Stand from, Stand to) {
        return tracked
                ? from.pose().distanceTo(to.pose())
                : Math.abs(to.leftTicks() - from.leftTicks() + to.rightTicks() - from.rightTicks())
                        / (2 * known.ticksPerMetre);
    }

    private Run spin(int way, double level, double drag) {
        double share = known.ownLoop.map(reach -> level * reach.spin).orElse(drag + level * SPIN_SHARE * (1 - drag));
        Run run = pilot.run(
                rest, power(Side.LEFT, -way, share), power(Side.RIGHT, way, share), SPIN_SECONDS, at -> false);
        rest = run.after();
        return run;
    }
}
