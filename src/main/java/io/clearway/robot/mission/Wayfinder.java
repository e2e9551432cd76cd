package io.clearway.robot.mission;

import static java.util.Objects.requireNonNull;

import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.fleet.Decision;
import io.clearway.navigate.fleet.Intent;
import io.clearway.navigate.fleet.Neighbourhood;
import io.clearway.navigate.fleet.Strategy;
import io.clearway.navigate.route.Course;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.Traffic;
import io.clearway.robot.io.Reason;
import io.clearway.robot.io.Worker;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Runs the route searches of one {@link Leg}, and remembers what the robot waits for when they find no route. */
final class Wayfinder {
    /** Seconds for which a goal counts as new, when priority decides between robots. */
    private static final double FRESH = 1.4;
    /** Seconds between searches while waiting. */
    private static final double RETRY_PERIOD = 0.6;
    /** Seconds between two robots' use of one place, beyond a round trip each to release it and to claim it. */
    private static final double SPARE_TIME = 0.2;
    /** Uncertainty grows in motion, so the first routes from rest leave room for this multiple of it. */
    private static final double HEADROOM = 1.2;

    private static final int ATTEMPTS_WITH_HEADROOM = 2;

    /** The searches' worth of time for which a robot with slow searches lets a peer step aside before it looks again. */
    private static final int SEARCHES_TO_MAKE_WAY = 2;

    /** What the end of a search means for the leg. Each answer ends the route that the robot had. */
    sealed interface Answer {
        record Go(Decision.Drive drive) implements Answer {}

        record Stand(double searchAgainAt) implements Answer {}

        record Fail(Reason why) implements Answer {}
    }

    private final Command.GoTo order;
    private final RobotSpec spec;
    private final Worker worker;
    private final Audience audience;
    private final Course course;
    private final ProgressMonitor progress;
    private final SearchPace pace;
    private final ReserveKeeper reserve;
    private final Standby standby = new Standby();
    private final double freshUntil;
    private @Nullable Future<Finding> search;
    private @Nullable World searchedWorld;
    /** What shuts the only way. */
    private @Nullable String blockedBy;

    private Optional<Decision.Wait> wait = Optional.empty();
    private int urgency;
    private int waits;
    private double heardAt;
    private boolean patient;
    private boolean plannedAtRest;
    private boolean wishExpected;

    /** @param firstSearch the time before which there will be no search */
    Wayfinder(Command.GoTo order, Leg.Means means, Course course, ProgressMonitor progress, double firstSearch) {
        this.order = order;
        this.course = course;
        this.progress = progress;
        spec = means.spec();
        worker = means.worker();
        audience = means.audience();
        pace = means.pace();
        reserve = new ReserveKeeper(spec.reserve().distance());
        freshUntil = firstSearch + FRESH;
    }

    ReserveKeeper reserve() {
        return reserve;
    }

    /** Keeps waiting even for a peer that rests at the goal. */
    void waitOutPeers() {
        patient = true;
    }

    boolean searching() {
        return search != null;
    }

    boolean waitsForPeer() {
        return wait.isPresent();
    }

    List<Pose> wish() {
        return wait.map(Decision.Wait::wish).orElse(List.of());
    }

    int urgency() {
        return urgency;
    }

    /** Why a robot that needs a route has none. */
    Reason reason() {
        return blockedBy != null
                ? Cause.BLOCKED.because("waiting for " + blockedBy + " to clear")
                : wait.map(waiting -> Cause.WAITING_FOR_PEER.because(waiting.reason()))
                        .orElse(Cause.SEARCHING.because("searching for a route"));
    }

    boolean blocked() {
        return blockedBy != null;
    }

    /** The robot is at its goal. */
    void arrive() {
        blockedBy = null;
        stopWaiting();
    }

    void stopWaiting() {
        wait = Optional.empty();
        urgency = 0;
    }

    void cancel() {
        if (search != null) {
            search.cancel(true);
            search = null;
        }
    }

    /** Whether a search would be wasted just now: its answer is on the way, or the next move is a peer's. */
    boolean shouldWait(Leg.View view) {
        if (standby.searching()) {
            return true;
        }
        return pace.slow()
                && view.neighbours().awaitsRoom(wish())
                && view.neighbours()
                        .wisherOver(State.pose(view.snapshot().state), urgency)
                        .isEmpty()
                && view.now() <= pace.beganAt() + (1 + SEARCHES_TO_MAKE_WAY) * pace.seconds();
    }

    /** Searches from where the robot is. */
    void begin(Leg.View view, boolean parked) {
        double[] state = view.eyes().startOfSearch(pace.beginHere(view.snapshot(), view.now()));
        plannedAtRest = State.resting(state);
        // A moving robot joins a route that starts behind it, so then the route's clock starts with the search.
        submit(view, state, plannedAtRest ? pace.seconds() : 0, 0, parked);
    }

    /** Searches while the robot drives on: from further along its route, if the search will be slow. */
    void beginOn(Route route, Leg.View view) {
        if (!route.equals(view.snapshot().route)
                || !pace.slow()
                || view.neighbours().peers().isEmpty()) {
            begin(view, false);
            return;
        }
        double clock = view.snapshot().routeClock;
        plannedAtRest = false;
        submit(
                view,
                pace.beginAhead(route, view.snapshot(), view.now()),
                pace.seconds(),
                course.passedOn(route, clock, clock + pace.seconds()),
                false);
    }

    /** While the robot steps aside along a route, searches the way on from its end, if a search then would be slow. */
    void prepareWayOn(Route aside, Leg.View view) {
        if (pace.slow() && standby.isEmpty()) {
            prepare(view, aside.end(), false);
        }
    }

    /** Searches a way aside for a parked robot, if a peer with a new goal seems about to wish for its place. */
    void prepareWayAside(Leg.View view) {
        double[] state = view.snapshot().state;
        boolean expected = view.neighbours().expectsOver(State.pose(state), view.world(), spec.cruise());
        if (expected && !wishExpected) {
            prepare(view, state.clone(), true);
        }
        wishExpected = expected;
    }

    private void prepare(Leg.View view, double[] start, boolean parked) {
        if (search == null) {
            DoubleFunction<Strategy> strategies = strategies(view, start, 0, 0, parked);
            double metres = reserve.metres();
            standby.await(worker.submit(() -> Finding.prepared(metres, strategies)), view.world());
        }
    }

    private void submit(Leg.View view, double[] start, double lead, int skipped, boolean parked) {
        searchedWorld = view.world();
        search = worker.submit(
                reserve.search(progress.attempts() + waits, strategies(view, start, lead, skipped, parked)));
    }

    /**
     * Gives the strategy that keeps so many metres more. It runs on the worker's thread, so all it needs is read here.
     *
     * @param lead seconds until the route will start
     * @param skipped the points on the way that the robot will have passed by then
     */
    private DoubleFunction<Strategy> strategies(
            Leg.View view, double[] start, double lead, int skipped, boolean parked) {
        Neighbourhood neighbours = view.neighbours().after(lead);
        double uncertainty = view.snapshot().uncertainty
                * (plannedAtRest && progress.attempts() < ATTEMPTS_WITH_HEADROOM ? HEADROOM : 1);
        int ownUrgency = urgency;
        boolean cornered = wait.filter(Decision.Wait::cornered).isPresent();
        int waited = waits;
        RouteRequest.Destination destination = course.ahead(skipped);
        World seen = view.eyes().forSearch(view.world());
        RobotSpec able = view.eyes().forSearch(spec);
        return more -> new Strategy(
                new RouteRequest(able, seen, start, destination, uncertainty + more, Traffic.NONE),
                order.goal(),
                neighbours,
                view.now() < freshUntil,
                parked,
                ownUrgency,
                cornered,
                waited,
                buffer(view));
    }

    /** Wishes for a route that peers turn out to stand on, and keeps it for when they have left. Returns whether so. */
    boolean wishFor(Route route, Leg.View view) {
        Optional<Decision.Wait> wished = view.neighbours().conflicts().wishFor(route, urgency);
        wished.ifPresent(waiting -> beginWaiting(waiting, reserve.metres(), view.world(), view));
        return wished.isPresent();
    }

    private void beginWaiting(Decision.Wait waiting, double metres, World searched, Leg.View view) {
        // Peers that have come to wait at the same moment are heard first.
        heardAt = wait.isEmpty() ? view.now() + view.roundTrip() : heardAt;
        wait = Optional.of(waiting);
        urgency = waiting.urgency();
        waiting.then().ifPresent(drive -> standby.keep(drive, metres, searched));
    }

    /** A route that was found earlier, if a robot without one may take it now. */
    Optional<Answer> standbyAnswer(Leg.View view, boolean parked) {
        Optional<Finding> ready = standby.ready(
                view,
                drive -> (drive.yieldsTo().isPresent() || (pace.slow() && view.now() >= heardAt))
                        && view.neighbours()
                                .conflicts()
                                .allows(drive, parked ? Intent.OBLIGING : urgency, buffer(view)));
        ready.ifPresent(any -> cancel());
        return ready.map(finding -> adopt(finding, view, parked));
    }

    private static double buffer(Leg.View view) {
        return SPARE_TIME + 2 * view.roundTrip();
    }

    /** The answer of a search that has ended, once it is time to act on it. */
    Optional<Answer> answer(Leg.View view, boolean parked) {
        if (search != null && !search.isDone()) {
            pace.stillRunning(view.now());
            return Optional.empty();
        }
        if (search == null || !pace.due(view.snapshot(), view.now())) {
            return Optional.empty();
        }
        Finding finding = Finding.from(search);
        search = null;
        return Optional.of(pace.missed(view.snapshot()) ? new Answer.Stand(view.now()) : adopt(finding, view, parked));
    }

    private Answer adopt(Finding finding, Leg.View view, boolean parked) {
        double now = view.now();
        Decision decision = finding.decision();
        boolean wasBlocked = blockedBy != null;
        blockedBy = finding.blocker().map(view.names()).orElse(null);
        progress.searched(now, blockedBy != null);
        waits = decision instanceof Decision.Wait ? waits + 1 : 0;
        if (blockedBy != null) {
            return waitForObstacle(blockedBy, wasBlocked, now);
        }
        boolean lostRoom = reserve.lostBy(finding, view);
        if (lostRoom && !(plannedAtRest && progress.outOfTime(now, true))) {
            // The uncertainty settles at rest, which may open the way again.
            return new Answer.Stand(now + RETRY_PERIOD);
        }
        if (decision instanceof Decision.Drive drive) {
            if (lostRoom) {
                return new Answer.Fail(ReserveKeeper.ONLY_WITHOUT);
            }
            reserve.keep(finding, view.world()).ifPresent(this::tell);
            standby.drop();
            wait = Optional.empty();
            urgency = parked ? 0 : urgency;
            return new Answer.Go(drive);
        }
        if (decision instanceof Decision.Wait waiting) {
            beginWaiting(waiting, finding.reserve(), requireNonNull(searchedWorld), view);
            return waitForPeer(waiting, now);
        }
        // A search from a moving start is tried once more from rest.
        return plannedAtRest
                ? new Answer.Fail(Cause.NO_WAY.because(((Decision.GiveUp) decision).reason()))
                : new Answer.Stand(now);
    }

    private Answer waitForObstacle(String name, boolean wasBlocked, double now) {
        stopWaiting();
        if (!wasBlocked) {
            tell(reason());
        } else if (progress.waitedLongEnough(now)) {
            return new Answer.Fail(Cause.BLOCKED.because(
                    Text.format("%s has blocked the way for %.0f s", name, ProgressMonitor.WAIT_FOR_OBSTACLE)));
        }
        return new Answer.Stand(now + RETRY_PERIOD);
    }

    private Answer waitForPeer(Decision.Wait waiting, double now) {
        return !patient && waiting.hopeless() && progress.outOfTime(now, true)
                ? new Answer.Fail(Cause.WAITING_FOR_PEER.because(waiting.reason()))
                : new Answer.Stand(pace.slow() ? Math.max(pace.beganAt() + RETRY_PERIOD, heardAt) : now + RETRY_PERIOD);
    }

    private void tell(Reason why) {
        audience.announce(Event.Type.NOTICE, order.id(), why);
    }
}
