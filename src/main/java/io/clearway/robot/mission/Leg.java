package io.clearway.robot.mission;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Via;
import io.clearway.navigate.fleet.Intent;
import io.clearway.navigate.fleet.Neighbourhood;
import io.clearway.navigate.route.Course;
import io.clearway.robot.io.Reason;
import io.clearway.robot.io.Worker;
import io.clearway.robot.loop.Snapshot;
import io.clearway.robot.peers.FleetAgent;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One goal, from its acceptance until another takes its place: follows its route, and says when it needs another. */
final class Leg {
    /** Seconds between looks at the traffic. */
    private static final double CHECK_PERIOD = 0.25;
    /** Seconds before it would meet a peer at which its claims slow a robot down. */
    private static final double BRAKING_TIME = 1;
    /** Seconds of a route within which a robot can stop, and still count as being at its start. */
    private static final double SETTING_OFF = 0.2;
    /** Seconds after which peers no longer expect a robot with a new goal to be off in a moment. */
    private static final double DECIDING_TIME = 2;

    private static final Reason NO_PROGRESS = Cause.NO_PROGRESS.because(
            Text.format("no progress for %.0f s: the way keeps changing", ProgressMonitor.GIVE_UP_AFTER));

    /** What all of a robot's legs share. */
    record Means(RobotSpec spec, Worker worker, Audience audience, SearchPace pace) {}

    /** What a leg sees in one step. */
    record View(
            double now,
            Snapshot snapshot,
            World world,
            Neighbourhood neighbours,
            double roundTrip,
            boolean blocked,
            Function<Convex, String> names,
            Eyes eyes) {}

    final Command.GoTo order;
    private final Course course;
    private final GoalChecker checker;
    private final ProgressMonitor progress;
    private final Wayfinder finder;
    private final SearchPace pace;
    private final RobotSpec spec;
    private final Audience audience;
    private @Nullable Route route;
    private @Nullable World checkedWorld;
    private @Nullable Reason failure;
    private Optional<String> yieldsTo = Optional.empty();
    private boolean everPlanned;
    private boolean arrived;
    private boolean parked;
    private double searchAt;

    /** @param listening seconds to wait before the first search */
    Leg(Command.GoTo order, List<Via> via, Means means, double now, double listening) {
        this.order = order;
        spec = means.spec;
        audience = means.audience;
        pace = means.pace;
        course = new Course(spec, via, order.goal());
        checker = new GoalChecker(order.goal(), spec.tolerance());
        progress = new ProgressMonitor(now, spec.radius());
        searchAt = now + listening;
        finder = new Wayfinder(order, means, course, progress, searchAt);
    }

    /** Drives on along the route of the leg that this one extends. */
    void takeOver(Leg earlier) {
        route = earlier.yieldsTo.isEmpty() && !earlier.arrived ? earlier.route : null;
        if (route != null) {
            finder.reserve().takeOver(earlier.finder.reserve());
        }
        earlier.dropRoute();
    }

    /** On a mission, a peer that rests at the goal is likely to be at a stop of its own, and to leave again. */
    void waitOutPeers() {
        finder.waitOutPeers();
    }

    /** The points on the way that the robot has passed. */
    int passed() {
        return course.passed();
    }

    Optional<Route> route() {
        return Optional.ofNullable(route);
    }

    /** The metres of the robot's reserve that the route has room for. */
    double reserve() {
        return finder.reserve().metres();
    }

    /** Whether it has reached the goal, even if it has stepped aside since. */
    boolean arrived() {
        return arrived;
    }

    /** Whether the robot rests at its goal, and nobody needs it to move. */
    boolean parked() {
        return parked && route == null && !finder.waitsForPeer();
    }

    /** Why it was given up. */
    Optional<Reason> failure() {
        return Optional.ofNullable(failure);
    }

    /** Why the robot is not simply driving to its goal or resting there. */
    Optional<Reason> reason() {
        if (route != null) {
            return yieldsTo.map(peer -> Cause.MAKING_WAY.because("making way for " + Text.quote(peer)));
        }
        return parked() && !finder.blocked() ? Optional.empty() : Optional.of(finder.reason());
    }

    FleetAgent.Purpose purpose() {
        Intent.Stance stance = route != null
                ? Intent.Stance.MOVING
                : parked ? Intent.Stance.PARKED : everPlanned ? Intent.Stance.STANDING : Intent.Stance.DECIDING;
        return new FleetAgent.Purpose(stance, order.goal(), finder.wish(), finder.urgency());
    }

    /** Forgets the route, and ends a search for one. */
    void dropRoute() {
        route = null;
        finder.cancel();
    }

    /** Passes time in which the robot cannot go on. */
    void pause(double now, Optional<Reason> why) {
        everPlanned |= progress.secondsWithoutProgress(now) > DECIDING_TIME;
        if (parked()) {
            progress.excuse(now);
        } else if (progress.outOfTime(now, false)) {
            why.ifPresent(reason -> failure = reason.code() == Cause.SEARCHING ? NO_PROGRESS : reason);
        }
    }

    void step(View view) {
        if (course.advance(view.snapshot.state, view.snapshot.uncertainty)) {
            progress.startOver();
            progress.excuse(view.now);
        }
        if (parked && checker.movedAway(view.snapshot, spec.radius())) {
            parked = false;
            failure = Cause.MOVED_FROM_GOAL.because(Text.format(
                    "the robot was moved or turned, and is %.2f m from it",
                    order.goal().distanceFrom(view.snapshot.state)));
            return;
        }
        finder.answer(view, parked).ifPresent(answer -> follow(answer, view.now));
        if (route == null && failure == null) {
            finder.standbyAnswer(view, parked).ifPresent(answer -> follow(answer, view.now));
        }
        Route current = route;
        if (current != null) {
            watch(current, view);
        }
        if (route == null
                && !finder.searching()
                && failure == null
                && view.now >= searchAt
                && State.resting(view.snapshot.state)) {
            rest(view);
        }
        if (route == null) {
            pause(view.now, reason());
        }
    }

    private void follow(Wayfinder.Answer answer, double now) {
        everPlanned = true;
        route = null;
        searchAt = now;
        if (answer instanceof Wayfinder.Answer.Go go) {
            route = go.drive().route();
            yieldsTo = go.drive().yieldsTo();
            if (!parked && progress.outOfTime(now, false)) {
                failure = NO_PROGRESS;
            }
            parked = false;
        } else if (answer instanceof Wayfinder.Answer.Stand stand) {
            searchAt = stand.searchAgainAt();
        } else if (answer instanceof Wayfinder.Answer.Fail fail) {
            failure = fail.why();
        }
    }

    private void rest(View view) {
        double[] state = view.snapshot.state;
        if (!parked && course.left() == 0 && checker.reached(view.snapshot, progress.attempts())) {
            parked = true;
            progress.startOver();
            finder.arrive();
            if (arrived) {
                audience.announce(Event.Type.NOTICE, order.id(), Cause.BACK_AT_GOAL.because("back at the goal"));
            }
            arrived = true;
        }
        if (parked
                && view.neighbours
                        .wisherOver(State.pose(state), Intent.OBLIGING)
                        .isEmpty()) {
            finder.stopWaiting();
            finder.prepareWayAside(view);
            searchAt = view.now + CHECK_PERIOD;
        } else if (progress.outOfAttempts()) {
            failure = Cause.STUCK.because(Text.format(
                    "stuck %.2f m from the goal: no route could be driven with the margin kept",
                    order.goal().distanceFrom(state)));
        } else if (!finder.shouldWait(view)) {
            checkedWorld = view.world;
            finder.begin(view, parked);
        }
    }

    @SuppressWarnings("ReferenceEquality") // A route or a world is new when it is another object.
    private void watch(Route current, View view) {
        Snapshot snapshot = view.snapshot;
        if (!finder.searching() && view.eyes.wantsAnother(current)) {
            checkedWorld = view.world;
            finder.beginOn(current, view);
        }
        if (snapshot.route != current) {
            return;
        }
        if (yieldsTo.isEmpty()) {
            progress.approaching(
                    view.now,
                    current.travelAt(current.duration()) - current.travelAt(snapshot.routeClock),
                    State.pose(snapshot.state));
        } else {
            progress.forgetAttempts();
            finder.prepareWayOn(current, view);
            if (arrived) {
                progress.excuse(view.now);
            }
        }
        if (snapshot.stalled || (snapshot.finished && State.resting(snapshot.state))) {
            if (!view.blocked) {
                progress.attemptFailed();
            }
            searchAt = view.now;
            dropRoute();
        } else if (!finder.searching() && (view.now >= searchAt || view.world != checkedWorld)) {
            searchAt = view.now + CHECK_PERIOD;
            boolean obstructed = view.world != checkedWorld && obstructed(current, snapshot.routeClock, view.world);
            checkedWorld = view.world;
            double conflictIn = view.neighbours.conflicts().firstIn(current, snapshot.routeClock);
            boolean goalWanted = yieldsTo.isEmpty()
                    && view.neighbours
                            .taking(current)
                            .wisherOver(State.pose(current.end()), finder.urgency())
                            .isPresent();
            if (pace.slow()
                    && (goalWanted
                            || (snapshot.routeClock < SETTING_OFF
                                    && yieldsTo.isEmpty()
                                    && finder.wishFor(current, view))
                            || conflictIn < pace.seconds() + BRAKING_TIME)) {
                // Before a search from further on had ended, the robot would be held up, or be further in a peer's way.
                searchAt = view.now;
                dropRoute();
            } else if (obstructed
                    || (yieldsTo.isEmpty() && course.wantsMore(view.now, current, snapshot.routeClock))
                    || conflictIn < Double.POSITIVE_INFINITY
                    || goalWanted) {
                finder.beginOn(current, view);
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
}
