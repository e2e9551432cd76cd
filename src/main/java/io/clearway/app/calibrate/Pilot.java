package io.clearway.app.calibrate;

import io.clearway.app.calibrate.Run.Stand;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Failure;
import io.clearway.core.model.State;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Drives a rig, with the directions that have been found so far, and keeps track of where it is. */
final class Pilot {
    /** Poses are averaged over this many at rest, and over fewer on the move. */
    private static final int POSES_AT_REST = 8;

    private static final int POSES_ON_THE_MOVE = 3;
    /** The robot is at rest once it has made less than a tenth of a nudge in this many seconds. */
    private static final double REST_WINDOW = 0.5;

    private static final double REST_SHARE = 0.1;
    private static final double LONGEST_SETTLING = 8;
    private static final double POSE_PATIENCE = 1;
    private static final double FIRST_POSE_PATIENCE = 3;
    /** A nudge is a turn of this many radians, or a travel of this many metres: well above the poses' noise. */
    private static final double NUDGE_TURN = 0.5;

    private static final double NUDGE_TRAVEL = 0.12;

    final Set<Side> invertedMotors = EnumSet.noneOf(Side.class);
    final Set<Side> invertedEncoders = EnumSet.noneOf(Side.class);

    private final Rig rig;
    private final Optional<PoseSource> source;
    private final double ticksPerNudge;
    private final List<PoseSource.Fix> fixes = new ArrayList<>();
    private Rig.Reading last;
    private double heardAt;

    /** @param ticksPerRadian about how far one wheel must roll to turn the robot; it is used only without poses */
    Pilot(Rig rig, Optional<PoseSource> source, double ticksPerRadian) {
        this.rig = rig;
        this.source = source;
        ticksPerNudge = NUDGE_TURN * ticksPerRadian;
        last = rig.step(0, 0);
        heardAt = last.time();
        while (source.isPresent() && fixes.isEmpty()) {
            drive(0, 0);
        }
    }

    /** Whether most poses came with the time at which they were true. */
    boolean posesAreTimed() {
        return 2 * fixes.stream().filter(PoseSource.Fix::timed).count() >= fixes.size();
    }

    /** Holds these powers, forward positive, for one wheel step. */
    void drive(double left, double right) {
        last = rig.step(sign(invertedMotors, Side.LEFT) * left, sign(invertedMotors, Side.RIGHT) * right);
        for (PoseSource.Fix fix : source.map(PoseSource::take).orElse(List.of())) {
            Pose pose = fix.pose();
            double before = fixes.isEmpty()
                    ? pose.yaw()
                    : fixes.get(fixes.size() - 1).pose().yaw();
            fixes.add(fix.at(new Pose(pose.x(), pose.y(), before + State.wrap(pose.yaw() - before))));
            heardAt = last.time();
        }
        if (source.isPresent() && last.time() - heardAt > (fixes.isEmpty() ? FIRST_POSE_PATIENCE : POSE_PATIENCE)) {
            throw new Failure(
                    fixes.isEmpty()
                            ? "no poses arrive; 'clearway doctor' tells why"
                            : "the poses stopped; nothing was saved");
        }
    }

    /** Cuts the power, and waits until the robot has come to rest. */
    Stand stop() {
        double began = last.time();
        Stand earlier = coast();
        Stand later = coast();
        while (nudges(earlier, later) > REST_SHARE && last.time() - began < LONGEST_SETTLING) {
            earlier = later;
            later = coast();
        }
        return coast();
    }

    private Stand coast() {
        for (double until = last.time() + REST_WINDOW; last.time() < until; ) {
            drive(0, 0);
        }
        return stand(POSES_AT_REST);
    }

    Stand now() {
        return stand(POSES_ON_THE_MOVE);
    }

    /** How far the robot has moved in any way, in nudges. One motor alone pivots most robots, but rolls a skid-steer ahead. */
    double nudges(Stand from, Stand to) {
        return source.isPresent()
                ? Math.max(nudgesOfTurn(from, to), from.pose().distanceTo(to.pose()) / NUDGE_TRAVEL)
                : Math.max(Math.abs(to.leftTicks() - from.leftTicks()), Math.abs(to.rightTicks() - from.rightTicks()))
                        / ticksPerNudge;
    }

    double nudgesOfTurn(Stand from, Stand to) {
        return source.isPresent()
                ? Math.abs(from.turnTo(to)) / NUDGE_TURN
                : Math.abs(from.spreadTo(to)) / ticksPerNudge;
    }

    /** Holds steady powers from a stand at rest until the time is up or it is far enough, and stops. */
    Run run(Stand before, double left, double right, double seconds, Predicate<Stand> farEnough) {
        double began = last.time();
        int firstFix = fixes.size();
        List<Curve.Sample> lefts = new ArrayList<>();
        List<Curve.Sample> rights = new ArrayList<>();
        List<Curve.Sample> spreads = new ArrayList<>();
        Stand at;
        do {
            drive(left, right);
            at = now();
            lefts.add(new Curve.Sample(last.time() - began, at.leftTicks() - before.leftTicks()));
            rights.add(new Curve.Sample(last.time() - began, at.rightTicks() - before.rightTicks()));
            spreads.add(new Curve.Sample(last.time() - began, before.spreadTo(at)));
        } while (last.time() - began < seconds && !farEnough.test(at));
        double ended = last.time();
        Stand after = stop();

        List<Curve.Sample> aheads = new ArrayList<>();
        List<Curve.Sample> yaws = new ArrayList<>();
        Pose previous = before.pose();
        double ahead = 0;
        for (PoseSource.Fix fix : fixes.subList(firstFix, fixes.size())) {
            if (fix.time() <= ended) {
                ahead += Run.arc(previous, fix.pose());
                previous = fix.pose();
                aheads.add(new Curve.Sample(fix.time() - began, ahead));
                yaws.add(new Curve.Sample(
                        fix.time() - began, previous.yaw() - before.pose().yaw()));
            }
        }
        return new Run(
                left,
                right,
                before,
                after,
                new Curve(lefts),
                new Curve(rights),
                new Curve(spreads),
                new Curve(aheads),
                new Curve(yaws));
    }

    private Stand stand(int poses) {
        List<PoseSource.Fix> latest = fixes.subList(Math.max(0, fixes.size() - poses), fixes.size());
        return new Stand(
                sign(invertedEncoders, Side.LEFT) * last.leftTicks(),
                sign(invertedEncoders, Side.RIGHT) * last.rightTicks(),
                new Pose(mean(latest, Pose::x), mean(latest, Pose::y), mean(latest, Pose::yaw)));
    }

    private static double mean(List<PoseSource.Fix> some, ToDoubleFunction<Pose> part) {
        return some.stream()
                .map(PoseSource.Fix::pose)
                .mapToDouble(part)
                .average()
                .orElse(0);
    }

    private static int sign(Set<Side> inverted, Side side) {
        return inverted.contains(side) ? -1 : 1;
    }
}
