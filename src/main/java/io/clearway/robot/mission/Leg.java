package io.clearway.robot.mission;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Via;
import io.clearway.navigate.fleet.Decision;
import io.clearway.navigate.fleet.Intent;
import io.clearway.navigate.fleet.Neighbourhood;
import io.clearway.navigate.fleet.Strategy;
import io.clearway.navigate.route.Course;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.Traffic;
import io.clearway.robot.io.Reason;
import io.clearway.robot.io.Worker;
import io.clearway.robot.loop.Snapshot;
import io.clearway.robot.peers.FleetAgent;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One goal, from its acceptance until another takes its place: when to search for a route, and which one to follow. */
final class Leg {
    /** Seconds for which a goal counts as new, when priority decides between robots. */
    private static final double FRESH = 1.4;
    /** Seconds between searches while waiting, and between looks at the traffic. */
    private static final double RETRY_PERIOD = 0.6;

    private static final double CHECK_PERIOD = 0.25;
    /** Seconds before it would meet a peer at which its claims slow a robot down. */
    private static final double BRAKING_TIME = 1;
    /** Seconds between two robots' use of one place, beyond a round trip each to release it and to claim it. */
    private static final double SPARE_TIME = 0.2;
    /** Seconds after which peers no longer expect a robot with a new goal to be off in a moment. */
    private static final double DECIDING_TIME = 2;
    /** Uncertainty grows in motion, so the first routes from rest leave room for this multiple of it. */
    private static final double HEADROOM = 1.2;

    private static final int ATTEMPTS_WITH_HEADROOM = 2;

    /** The searches' worth of time for which a robot with slow searches lets a peer step aside before it looks again. */
    private static final int SEARCHES_TO_MAKE_WAY = 2;

    private static final Reason NO_PROGRESS = Cause.NO_PROGRESS.because(
            Text.format("no progress for %.0f s: the way keeps changing", ProgressMonitor.GIVE_UP_AFTER));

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
    private final SearchPace pace = new SearchPace();
    private final ReserveKeeper reserve;
    private final double freshUntil;
    private final RobotSpec spec;
    private final Worker worker;
    private final Audience audience;
    private @Nullable Future<Finding> search;
    private @Nullable Route route;
    private @Nullable World checkedWorld;
    private @Nullable Reason failure;
    /** What shuts the only way. */
    private @Nullable String blockedBy;

    private Optional<String> yieldsTo = Optional.empty();
    private Optional<Decision.Wait> wait = Optional.empty();
    private int urgency;
    private boolean patient;
    private boolean everPlanned;
    private boolean plannedAtRest;
    private boolean arrived;
    private boolean parked;
    private double searchAt;
    private int waits;

    /** @param listening seconds to wait before the first search */
    Leg(
            Command.GoTo order,
            List<Via> via,
            RobotSpec spec,
            Worker worker,
            Audience audience,
            double now,
            double listening) {
        this.order = order;
        this.spec = spec;
        this.worker = worker;
        this.audience = audience;
        course = new Course(spec, via, order.goal());
        checker = new GoalChecker(order.goal(), spec.tolerance());
        progress = new ProgressMonitor(now, spec.radius());
        freshUntil = now + listening + FRESH;
        searchAt = now + listening;
        reserve = new ReserveKeeper(spec.reserve().distance());
    }

    /** Drives on along the route of the leg that this one extends. */
    void takeOver(Leg earlier) {
        route = earlier.yieldsTo.isEmpty() && !earlier.arrived ? earlier.route : null;
        if (route != null) {
            reserve.takeOver(earlier.reserve);
        }
        earlier.dropRoute();
    }

    /** On a mission, a peer that rests at the goal is likely to be at a stop of its own, and to leave again. */
    void waitOutPeers() {
        patient = true;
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
        return reserve.metres();
    }

    /** Whether it has reached the goal, even if it has stepped aside since. */
    boolean arrived() {
        return arrived;
    }

    /** Whether the robot rests at its goal, and nobody needs it to move. */
    boolean parked() {
        return parked && route == null && wait.isEmpty();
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
        if (blockedBy != null) {
            return Optional.of(Cause.BLOCKED.because("waiting for " + blockedBy + " to clear"));
        }
        return parked()
                ? Optional.empty()
                : Optional.of(wait.map(waiting -> Cause.WAITING_FOR_PEER.because(waiting.reason()))
                        .orElse(Cause.SEARCHING.because("searching for a route")));
    }

    FleetAgent.Purpose purpose() {
        Intent.Stance stance = route != null
                ? Intent.Stance.MOVING
                : parked ? Intent.Stance.PARKED : everPlanned ? Intent.Stance.STANDING : Intent.Stance.DECIDING;
        return new FleetAgent.Purpose(stance, order.goal(), wish(), urgency);
    }

    private List<Pose> wish() {
        return wait.map(Decision.Wait::wish).orElse(List.of());
    }

    /** Forgets the route, and ends a search for one. */
    void dropRoute() {
        route = null;
        if (search != null) {
            search.cancel(true);
            search = null;
        }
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
        if (search != null && search.isDone() && pace.due(view.snapshot, view.now)) {
            Finding finding = Finding.from(search);
            search = null;
            if (pace.missed(view.snapshot)) {
                route = null;
            } else {
                adopt(finding, view);
            }
        }
        Route current = route;
        if (current != null) {
            watch(current, view);
        }
        if (route == null
                && search == null
                && failure == null
                && view.now >= searchAt
                && State.resting(view.snapshot.state)) {
            rest(view);
        }
        if (route == null) {
            pause(view.now, reason());
        }
    }

    private void rest(View view) {
        double[] state = view.snapshot.state;
        if (!parked && course.left() == 0 && checker.reached(view.snapshot, progress.attempts())) {
            parked = true;
            progress.startOver();
            blockedBy = null;
            stopWaiting(0);
            if (arrived) {
                audience.announce(Event.Type.NOTICE, order.id(), Cause.BACK_AT_GOAL.because("back at the goal"));
            }
            arrived = true;
        }
        if (parked
                && view.neighbours
                        .wisherOver(State.pose(state), Intent.OBLIGING)
                        .isEmpty()) {
            stopWaiting(0);
            searchAt = view.now + CHECK_PERIOD;
        } else if (progress.outOfAttempts()) {
            failure = Cause.STUCK.because(Text.format(
                    "stuck %.2f m from the goal: no route could be driven with the margin kept",
                    order.goal().distanceFrom(state)));
        } else if (!pace.slow()
                || !view.neighbours.awaitsRoom(wish())
                || view.now > pace.beganAt() + (1 + SEARCHES_TO_MAKE_WAY) * pace.seconds()) {
            beginSearch(view);
        }
    }

    @SuppressWarnings("ReferenceEquality") // A route or a world is new when it is another object.
    private void watch(Route current, View view) {
        Snapshot snapshot = view.snapshot;
        if (search == null && view.eyes.wantsAnother(current)) {
            beginSearch(view);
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
        } else if (search == null && (view.now >= searchAt || view.world != checkedWorld)) {
            searchAt = view.now + CHECK_PERIOD;
            boolean obstructed = view.world != checkedWorld && obstructed(current, snapshot.routeClock, view.world);
            checkedWorld = view.world;
            double conflictIn = view.neighbours.conflictIn(current, snapshot.routeClock);
            if (pace.slow() && conflictIn < pace.seconds() + BRAKING_TIME) {
                // The robot would be held up before a search from further on had ended.
                searchAt = view.now;
                dropRoute();
            } else if (obstructed
                    || (yieldsTo.isEmpty() && course.wantsMore(view.now, current, snapshot.routeClock))
                    || conflictIn < Double.POSITIVE_INFINITY
                    || (yieldsTo.isEmpty()
                            && view.neighbours
                                    .taking(current)
                                    .wisherOver(State.pose(current.end()), urgency)
                                    .isPresent())) {
                beginSearch(view);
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

    private void beginSearch(View view) {
        Route current = route;
        boolean ahead = current != null
                && current.equals(view.snapshot.route)
                && pace.slow()
                && !view.neighbours.peers().isEmpty();
        double[] state = ahead && current != null
                ? pace.beginAhead(current, view.snapshot, view.now)
                : view.eyes.startOfSearch(pace.beginHere(view.snapshot, view.now));
        plannedAtRest = !ahead && State.resting(state);
        // A moving robot joins a route that starts behind it, so then the route's clock starts with the search.
        Neighbourhood neighbours = view.neighbours.after(ahead || plannedAtRest ? pace.seconds() : 0);
        double uncertainty = view.snapshot.uncertainty
                * (plannedAtRest && progress.attempts() < ATTEMPTS_WITH_HEADROOM ? HEADROOM : 1);
        checkedWorld = view.world;
        int ownUrgency = urgency;
        boolean cornered = wait.filter(Decision.Wait::cornered).isPresent();
        boolean wasParked = parked;
        int waited = waits;
        RouteRequest.Destination destination = course.ahead(
                ahead && current != null
                        ? course.passedOn(current, view.snapshot.routeClock, view.snapshot.routeClock + pace.seconds())
                        : 0);
        World seen = view.eyes.forSearch(view.world);
        RobotSpec able = view.eyes.forSearch(spec);
        DoubleFunction<Strategy> strategies = more -> new Strategy(
                new RouteRequest(able, seen, state, destination, uncertainty + more, Traffic.NONE),
                order.goal(),
                neighbours,
                view.now < freshUntil,
                wasParked,
                ownUrgency,
                cornered,
                waited,
                SPARE_TIME + 2 * view.roundTrip);
        search = worker.submit(reserve.search(progress.attempts() + waits, strategies));
    }

    private void adopt(Finding finding, View view) {
        Decision decision = finding.decision();
        boolean wasBlocked = blockedBy != null;
        blockedBy = finding.blocker().map(view.names).orElse(null);
        progress.searched(view.now, blockedBy != null);
        everPlanned = true;
        waits = decision instanceof Decision.Wait ? waits + 1 : 0;
        route = null;
        searchAt = view.now;
        boolean lostRoom = blockedBy == null && reserve.lostBy(finding, view);
        if (lostRoom && !(plannedAtRest && progress.outOfTime(view.now, true))) {
            // The uncertainty settles at rest, which may open the way again.
            searchAt = view.now + RETRY_PERIOD;
        } else if (lostRoom && decision instanceof Decision.Drive) {
            failure = ReserveKeeper.ONLY_WITHOUT;
        } else if (decision instanceof Decision.Drive drive) {
            route = drive.route();
            reserve.keep(finding, view.world).ifPresent(why -> audience.announce(Event.Type.NOTICE, order.id(), why));
            yieldsTo = drive.yieldsTo();
            stopWaiting(parked ? 0 : urgency);
            if (!parked && progress.outOfTime(view.now, false)) {
                failure = NO_PROGRESS;
            }
            parked = false;
        } else if (blockedBy != null) {
            stopWaiting(0);
            searchAt = view.now + RETRY_PERIOD;
            if (!wasBlocked) {
                reason().ifPresent(why -> audience.announce(Event.Type.NOTICE, order.id(), why));
            } else if (progress.waitedLongEnough(view.now)) {
                failure = Cause.BLOCKED.because(
                        Text.format("%s has blocked the way for %.0f s", blockedBy, ProgressMonitor.WAIT_FOR_OBSTACLE));
            }
        } else if (decision instanceof Decision.Wait waiting) {
            wait = Optional.of(waiting);
            urgency = waiting.urgency();
            searchAt = (pace.slow() ? pace.beganAt() : view.now) + RETRY_PERIOD;
            if (!patient && waiting.hopeless() && progress.outOfTime(view.now, true)) {
                failure = Cause.WAITING_FOR_PEER.because(waiting.reason());
            }
        } else if (plannedAtRest) {
            // A search from a moving start is tried once more from rest.
            failure = Cause.NO_WAY.because(((Decision.GiveUp) decision).reason());
        }
    }

    private void stopWaiting(int keptUrgency) {
        wait = Optional.empty();
        urgency = keptUrgency;
    }
}
