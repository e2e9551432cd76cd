package io.clearway.robot.mission;

import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Via;
import io.clearway.robot.io.Reason;
import io.clearway.robot.io.Worker;
import io.clearway.robot.loop.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a robot has been asked to do, and how that ended. It drives each stretch between two stops as one {@link Leg}. */
final class Mission {
    private static final Reason PAUSED = MissionCode.PAUSED.because("paused; send a resume to go on");

    private final RobotSpec spec;
    private final Leg.Means means;
    private final Audience audience;
    private @Nullable Itinerary itinerary;
    private @Nullable Leg leg;
    private @Nullable Event outcome;
    /** The steps that were done when the leg began, and that will be when only its goal is left. */
    private long legFrom;

    private long legTo;
    private double listenUntil;
    /** Seconds at the present stop, once the robot has reached it. */
    private OptionalDouble waited = OptionalDouble.empty();

    private double advancedAt;
    private boolean paused;
    private boolean underOrders;

    Mission(RobotSpec spec, Worker worker, Audience audience) {
        this.spec = spec;
        means = new Leg.Means(spec, worker, audience, new SearchPace());
        this.audience = audience;
    }

    /** A mission that is paused has none, so its robot stands and peers plan around it. */
    Optional<Leg> leg() {
        return Optional.ofNullable(leg);
    }

    private Optional<Itinerary> unfinished() {
        return Optional.ofNullable(itinerary).filter(plan -> !plan.finished());
    }

    /** The next stop, unless the robot rests at its last. */
    Optional<Command.GoTo> task() {
        return unfinished()
                .map(plan -> new Command.GoTo(
                        plan.id, plan.ahead(plan.pointsBeforeStop()).goal()))
                .or(() -> leg().filter(current -> !current.parked()).map(current -> current.order));
    }

    /** Why the mission itself has the robot stand. */
    Optional<Reason> waiting() {
        if (paused) {
            return Optional.of(PAUSED);
        }
        return unfinished()
                .filter(plan -> waited.isPresent() && leg().map(Leg::parked).orElse(true))
                .map(plan -> plan.ahead(0))
                .map(stop -> MissionCode.AT_STOP.because("waiting at " + stop.label()
                        + (stop.stay().orElse(0) == Step.UNTIL_TOLD ? " for a resume" : "")));
    }

    Optional<Progress> progress(Snapshot snapshot) {
        return unfinished()
                .filter(plan -> State.finite(snapshot.state))
                .map(plan -> plan.progress(
                        snapshot, leg().flatMap(Leg::route), spec.cruise().speed(), waited.orElse(0), paused));
    }

    /** How the last mission ended, if nothing more is asked of the robot. */
    Optional<Event> outcome() {
        return itinerary == null
                ? Optional.ofNullable(outcome)
                : Optional.of(itinerary).filter(plan -> task().isEmpty()).map(this::arrival);
    }

    /**
     * Takes a command that gives the robot somewhere to go.
     *
     * @param latched why the robot takes none
     * @param listenUntil the time before which no route is searched
     */
    void take(Command.Errand errand, Optional<Reason> latched, double listenUntil) {
        Command.Run run = errand.asRun();
        Optional<Reason> refusal = latched.or(() -> Optional.of(MissionCode.UNDER_ORDERS.because(
                        "a master control is in command; wait for its order to end, or cancel it"))
                .filter(any -> underOrders && !run.ordered()));
        Itinerary current = itinerary;
        if (refusal.isPresent()) {
            outcome = audience.compose(Event.Type.REFUSED, run.id(), refusal.get());
            audience.announce(Event.Type.REFUSED, run.id(), refusal.get());
        } else if (errand instanceof Command.Append && current != null && !current.finished()) {
            append(current, run);
        } else {
            boolean pausedAtHorizon = paused && underOrders;
            end(Event.Type.CANCELLED, Cause.REPLACED.because("replaced by " + run.id()));
            paused = pausedAtHorizon;
            itinerary = new Itinerary(run);
            outcome = null;
            this.listenUntil = listenUntil;
            audience.announce(Event.Type.ACCEPTED, run.id(), Cause.GOAL_ACCEPTED.because(""));
        }
    }

    private void append(Itinerary current, Command.Run more) {
        if (current.append(more.steps())) {
            audience.announce(Event.Type.ACCEPTED, more.id(), MissionCode.APPENDED.because("added to " + current.id));
        } else {
            audience.announce(
                    Event.Type.REFUSED,
                    more.id(),
                    MissionCode.TOO_MANY_STEPS.because("a mission holds up to " + Via.MAX_POINTS + " steps"));
        }
    }

    /** Takes a command about the mission that there is. An order that waits for more nodes can be paused too. */
    void adjust(Command.Adjustment command) {
        Itinerary plan = unfinished().orElse(null);
        String id = plan == null ? "" : plan.id;
        if (command instanceof Command.UnderOrders orders) {
            underOrders = orders.inForce();
            paused &= underOrders || plan != null;
        } else if (plan == null && !underOrders) {
            audience.announce(Event.Type.NOTICE, Cause.NO_GOAL.because("there is no mission to pause or resume"));
        } else if (command instanceof Command.Pause) {
            paused = true;
            audience.announce(Event.Type.NOTICE, id, PAUSED);
        } else if (paused || waited.isPresent()) {
            waited = paused ? waited : OptionalDouble.of(Step.UNTIL_TOLD);
            paused = false;
            audience.announce(Event.Type.NOTICE, id, MissionCode.RESUMED.because("resumed"));
        }
    }

    void cancel() {
        if (task().isEmpty()) {
            audience.announce(Event.Type.CANCELLED, Cause.NO_GOAL.because("there was no goal"));
        }
        end(Event.Type.CANCELLED, Cause.CANCELLED.because("by command"));
    }

    /** A cancel or an emergency stop may have been missed, so only a master control's order outlives the connection. */
    void brokerLost() {
        if (itinerary != null && !itinerary.ordered) {
            end(Event.Type.FAILED, Cause.BROKER_LOST.because("lost the broker"));
        }
    }

    void forgetOutcome() {
        outcome = null;
    }

    /** Goes on with the mission, unless there is a reason to hold. A pause, or any hold of an order, has no time limit. */
    void advance(double now, Optional<Reason> hold, Supplier<Leg.View> view) {
        double passing = now - advancedAt;
        advancedAt = now;
        Itinerary plan = itinerary;
        if (plan == null) {
            return;
        }
        if (paused || (plan.ordered && hold.isPresent())) {
            dropLeg();
            return;
        }
        if (!plan.finished()) {
            aim(plan, now);
        }
        Leg current = leg;
        if (current == null) {
            return;
        }
        if (hold.isEmpty()) {
            current.step(view.get());
        } else {
            current.pause(now, hold);
        }
        if (!plan.finished()) {
            count(plan, current, passing);
        }
        current.failure().ifPresent(why -> end(Event.Type.FAILED, why));
    }

    /** Begins a new leg if the stretch has a new end. A robot on its way keeps its route until the next is found. */
    private void aim(Itinerary plan, double now) {
        int points = waited.isPresent() ? 0 : plan.pointsBeforeStop();
        if (leg != null && legTo == plan.done() + points) {
            return;
        }
        Command.GoTo order = new Command.GoTo(plan.id, plan.ahead(points).goal());
        List<Via> via = IntStream.range(0, points)
                .mapToObj(count -> plan.ahead(count).via())
                .toList();
        Leg next = new Leg(order, via, means, now, Math.max(0, listenUntil - now));
        leg().ifPresent(next::takeOver);
        if (plan.hasSeveralSteps() || plan.ordered) {
            next.waitOutPeers();
        }
        leg = next;
        legFrom = plan.done();
        legTo = legFrom + points;
    }

    private void count(Itinerary plan, Leg current, double passing) {
        while (plan.done() < legFrom + current.passed()) {
            tell(plan, MissionCode.POINT_PASSED, "passed ");
            plan.advance();
        }
        double stay = plan.ahead(0).stay().orElse(0);
        if (waited.isPresent()) {
            waited = OptionalDouble.of(waited.getAsDouble() + passing);
        } else if (current.arrived()) {
            waited = OptionalDouble.of(0);
            if (plan.hasSeveralSteps() || plan.ordered || stay > 0) {
                tell(plan, MissionCode.STOP_REACHED, "reached ");
            }
        }
        if (waited.orElse(-1) >= stay) {
            waited = OptionalDouble.empty();
            plan.advance();
            if (plan.finished()) {
                audience.announce(Event.Type.ARRIVED, plan.id, Cause.GOAL_REACHED.because(""));
            }
        }
    }

    private void tell(Itinerary plan, MissionCode code, String verb) {
        audience.announce(
                Event.Type.NOTICE, plan.id, code.because(verb + plan.ahead(0).label()));
    }

    private void dropLeg() {
        leg().ifPresent(Leg::dropRoute);
        leg = null;
    }

    /** A mission at whose end the robot rests has had its last event, and gets no other. */
    void end(Event.Type type, Reason why) {
        Itinerary ended = itinerary;
        if (ended == null) {
            return;
        }
        boolean parked = task().isEmpty();
        dropLeg();
        itinerary = null;
        paused = false;
        waited = OptionalDouble.empty();
        outcome = parked ? arrival(ended) : audience.compose(type, ended.id, why);
        if (!ended.finished()) {
            audience.announce(type, ended.id, why);
        } else if (!parked) {
            audience.announce(
                    Event.Type.NOTICE, ended.id, why.reworded("not returning to the goal: " + why.sentence()));
        }
    }

    private Event arrival(Itinerary reached) {
        return audience.compose(Event.Type.ARRIVED, reached.id, Cause.GOAL_REACHED.because(""));
    }
}
