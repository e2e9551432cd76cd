package io.clearway.robot;

import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.fleet.Decision;
import io.clearway.navigate.fleet.Intent;
import io.clearway.navigate.fleet.Neighbourhood;
import io.clearway.navigate.fleet.Strategy;
import io.clearway.navigate.fleet.Timeline;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.Traffic;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One goal, from its acceptance until another takes its place: when to plan, when it is reached, when to give up. */
final class Mission {
    /** Seconds without getting nearer the goal before giving up, and when only a peer's new orders could help. */
    private static final double PATIENCE = 60;

    private static final double PATIENCE_WHEN_HOPELESS = 5;
    private static final double DETOUR = 10;
    private static final double FRESH = 1.4;
    private static final double RETRY_PERIOD = 0.6;
    private static final double CHECK_PERIOD = 0.25;
    /** Seconds between two robots' use of one place, beyond a round trip each to release it and to claim it. */
    private static final double SPARE_TIME = 0.2;
    /** Routes in a row that end or stall, with no peer to blame and no progress. */
    private static final int MAX_ATTEMPTS = 8;

    /** What the mission sees in one step. */
    record View(
            double now, Snapshot snapshot, World world, Neighbourhood neighbours, double roundTrip, String blocker) {}

    final String id;
    private final Goal goal;
    private final double freshUntil;
    private final RobotSpec spec;
    private final Worker worker;
    private final Telemetry telemetry;
    private @Nullable CompletableFuture<Decision> thinking;
    private @Nullable Route route;
    private @Nullable World checkedWorld;
    private String yieldsTo = "";
    private Decision.Wait wait = notWaiting(0);
    private boolean everPlanned;
    private boolean plannedAtRest;
    private boolean arrived;
    private boolean parked;
    private String failure = "";
    private double thinkAt;
    private double progressAt;
    private double nearest = Double.POSITIVE_INFINITY;
    private int attempts;
    private int waits;

    /** @param listening seconds to wait before the first search */
    Mission(String id, Goal goal, RobotSpec spec, Worker worker, Telemetry telemetry, double now, double listening) {
        this.id = id;
        this.goal = goal;
        this.spec = spec;
        this.worker = worker;
        this.telemetry = telemetry;
        freshUntil = now + listening + FRESH;
        thinkAt = now + listening;
        progressAt = now;
    }

    @Nullable
    Route route() {
        return route;
    }

    /** Whether it has reached the goal, even if it has stepped aside since. */
    boolean arrived() {
        return arrived;
    }

    /** Whether the robot rests at its goal, and nobody needs it to move. */
    boolean parked() {
        return parked && route == null && wait.reason().isEmpty();
    }

    /** Why it was given up, or "". */
    String failure() {
        return failure;
    }

    String reason() {
        return route != null
                ? (yieldsTo.isEmpty() ? "" : "making way for " + Text.quote(yieldsTo))
                : parked() ? "" : wait.reason().isEmpty() ? "searching for a route" : wait.reason();
    }

    Intent.Stance stance() {
        return route != null
                ? Intent.Stance.MOVING
                : parked ? Intent.Stance.PARKED : everPlanned ? Intent.Stance.STANDING : Intent.Stance.DECIDING;
    }

    double[] home(double[] state) {
        return new double[] {goal.x(), goal.y(), goal.hasYaw() ? goal.yaw() : state[YAW]};
    }

    List<double[]> wish() {
        return wait.wish();
    }

    int urgency() {
        return wait.urgency();
    }

    /** Forgets the route, as the robot is not where it thought. */
    void dropRoute() {
        route = null;
        cancel();
    }

    void cancel() {
        if (thinking != null) {
            thinking.cancel(false);
            thinking = null;
        }
    }

    /** Passes time in which the robot cannot go on. */
    void pause(double now, String reason) {
        everPlanned |= now - progressAt > 2;
        if (parked()) {
            progressAt = now;
        } else if (now - progressAt > PATIENCE) {
            failure = reason;
        }
    }

    void step(View view) {
        if (thinking != null && thinking.isDone()) {
            Decision decision = thinking.join();
            thinking = null;
            adopt(decision, view);
        }
        Route current = route;
        if (current != null) {
            watch(current, view);
        }
        if (route == null
                && thinking == null
                && failure.isEmpty()
                && view.now >= thinkAt
                && State.resting(view.snapshot.state)) {
            rest(view);
        }
        if (route == null) {
            pause(view.now, reason());
        }
    }

    private void rest(View view) {
        double[] state = view.snapshot.state;
        // The estimate may be off, so it must be well inside; but not at the price of trying for ever.
        double share = attempts >= 3
                ? 1
                : Math.max(
                        0.5, 0.95 - view.snapshot.uncertainty / spec.tolerance().position());
        if (!parked && goal.holds(state, spec.tolerance(), share)) {
            parked = true;
            attempts = 0;
            wait = notWaiting(0);
            telemetry.event(arrived ? Event.Type.NOTICE : Event.Type.ARRIVED, id, arrived ? "back at the goal" : "");
            arrived = true;
        }
        if (parked && view.neighbours.wisherOver(Timeline.pose(state), -1).isEmpty()) {
            wait = notWaiting(0);
            thinkAt = view.now + CHECK_PERIOD;
        } else if (attempts >= MAX_ATTEMPTS) {
            failure = Text.format(
                    "stuck %.2f m from the goal: no route could be driven with the margin kept",
                    goal.distanceFrom(state));
        } else {
            think(view);
        }
    }

    @SuppressWarnings("ReferenceEquality") // A route or a world is new when it is another object.
    private void watch(Route current, View view) {
        Snapshot snapshot = view.snapshot;
        if (snapshot.route != current) {
            return;
        }
        double left = current.travelAt(current.duration()) - current.travelAt(snapshot.routeClock);
        if (!yieldsTo.isEmpty() || left < nearest - spec.radius()) {
            nearest = yieldsTo.isEmpty() ? left : nearest;
            progressAt = yieldsTo.isEmpty() || arrived ? view.now : progressAt;
            attempts = 0;
        } else if (!snapshot.stalled && snapshot.routeClock > DETOUR && !State.resting(snapshot.state)) {
            // A route that has been followed this long is a detour, not a shuffle.
            nearest = left;
            progressAt = view.now;
        }
        if (snapshot.stalled || (snapshot.finished && State.resting(snapshot.state))) {
            attempts += view.blocker.isEmpty() ? 1 : 0;
            thinkAt = view.now;
            dropRoute();
        } else if (thinking == null && (view.now >= thinkAt || view.world != checkedWorld)) {
            thinkAt = view.now + CHECK_PERIOD;
            boolean obstructed = view.world != checkedWorld && obstructed(current, snapshot.routeClock, view.world);
            checkedWorld = view.world;
            if (obstructed
                    || view.neighbours.conflict(current, snapshot.routeClock).isPresent()
                    || (yieldsTo.isEmpty()
                            && view.neighbours
                                    .wisherOver(Timeline.pose(current.end()), urgency())
                                    .isPresent())) {
                think(view);
            }
        }
    }

    private boolean obstructed(Route current, double clock, World world) {
        Proximity proximity = new Proximity(spec.body());
        double margin = spec.tuning().margin();
        return IntStream.range(0, current.size())
                .anyMatch(node ->
                        current.time(node) > clock && proximity.clearance(world, current.state(node), margin) < margin);
    }

    private void think(View view) {
        double[] state = view.snapshot.state.clone();
        // Uncertainty grows in motion, so a route leaves room for more than there is at rest.
        double uncertainty = view.snapshot.uncertainty * (State.resting(state) && attempts < 2 ? 1.2 : 1);
        RouteRequest request =
                new RouteRequest(spec, view.world, state, new RouteRequest.Reach(goal), uncertainty, Traffic.NONE);
        checkedWorld = view.world;
        plannedAtRest = State.resting(state);
        thinking = worker.submit(new Strategy(
                request,
                goal,
                view.neighbours,
                view.now < freshUntil,
                parked,
                urgency(),
                wait.cornered(),
                waits,
                SPARE_TIME + 2 * view.roundTrip)::decide);
    }

    private void adopt(Decision decision, View view) {
        everPlanned = true;
        waits = decision instanceof Decision.Wait ? waits + 1 : 0;
        route = null;
        thinkAt = view.now;
        if (decision instanceof Decision.Drive drive) {
            route = drive.route();
            yieldsTo = drive.yieldsTo();
            wait = notWaiting(parked ? 0 : urgency());
            parked = false;
        } else if (decision instanceof Decision.Wait waiting) {
            wait = waiting;
            thinkAt = view.now + RETRY_PERIOD;
            failure = waiting.hopeless() && view.now - progressAt > PATIENCE_WHEN_HOPELESS ? waiting.reason() : "";
        } else if (plannedAtRest) {
            // A search from a moving start is tried once more from rest.
            failure = ((Decision.GiveUp) decision).reason();
        }
    }

    private static Decision.Wait notWaiting(int urgency) {
        return new Decision.Wait("", List.of(), urgency, false, false);
    }
}
