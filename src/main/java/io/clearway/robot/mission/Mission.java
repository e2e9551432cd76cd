package io.clearway.robot.mission;

import io.clearway.core.motion.RobotSpec;
import io.clearway.robot.io.Reason;
import io.clearway.robot.io.Worker;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a robot has been asked to do, and how that ended. */
final class Mission {
    private final RobotSpec spec;
    private final Worker worker;
    private final Audience audience;
    private @Nullable Leg leg;
    private @Nullable Event outcome;

    Mission(RobotSpec spec, Worker worker, Audience audience) {
        this.spec = spec;
        this.worker = worker;
        this.audience = audience;
    }

    Optional<Leg> leg() {
        return Optional.ofNullable(leg);
    }

    /** How the last goal ended, if nothing more is asked of the robot. */
    Optional<Event> outcome() {
        return leg == null
                ? Optional.ofNullable(outcome)
                : leg().filter(Leg::parked).map(this::arrival);
    }

    /** @param listening seconds to wait before the first search */
    void begin(Command.GoTo order, double now, double listening) {
        end(Event.Type.CANCELLED, Cause.REPLACED.because("replaced by " + order.id()));
        leg = new Leg(order, spec, worker, audience, now, listening);
        outcome = null;
        audience.announce(Event.Type.ACCEPTED, order.id(), Cause.GOAL_ACCEPTED.because(""));
    }

    void refuse(Command.GoTo order, Reason why) {
        outcome = audience.compose(Event.Type.REFUSED, order.id(), why);
        audience.announce(Event.Type.REFUSED, order.id(), why);
    }

    void cancel() {
        if (leg().filter(current -> !current.parked()).isEmpty()) {
            audience.announce(Event.Type.CANCELLED, Cause.NO_GOAL.because("there was no goal"));
        }
        end(Event.Type.CANCELLED, Cause.CANCELLED.because("by command"));
    }

    void forgetOutcome() {
        outcome = null;
    }

    /** Goes on with the goal, unless there is a reason to hold. */
    void advance(double now, Optional<Reason> hold, Supplier<Leg.View> view) {
        leg().ifPresent(current -> {
            if (hold.isEmpty()) {
                current.step(view.get());
            } else {
                current.pause(now, hold);
            }
            current.failure().ifPresent(why -> end(Event.Type.FAILED, why));
        });
    }

    /** A goal at which the robot rests has had its last event, and gets no other. */
    void end(Event.Type type, Reason why) {
        Leg ended = leg;
        if (ended == null) {
            return;
        }
        boolean parked = ended.parked();
        ended.dropRoute();
        leg = null;
        outcome = parked ? arrival(ended) : audience.compose(type, ended.order.id(), why);
        if (!ended.arrived()) {
            audience.announce(type, ended.order.id(), why);
        } else if (!parked) {
            audience.announce(
                    Event.Type.NOTICE, ended.order.id(), why.reworded("not returning to the goal: " + why.sentence()));
        }
    }

    private Event arrival(Leg reached) {
        return audience.compose(Event.Type.ARRIVED, reached.order.id(), Cause.GOAL_REACHED.because(""));
    }
}
