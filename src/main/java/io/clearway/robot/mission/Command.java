package io.clearway.robot.mission;

import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Via;
import java.util.List;
import java.util.stream.Stream;

/** What a robot can be asked to do, in any protocol. An emergency stop is not here: it trips the interlock at once. */
public sealed interface Command extends Mail {
    /** Somewhere to go. */
    sealed interface Errand extends Command {
        Run asRun();
    }

    /** A change to the mission that there is, or to who may give one. */
    sealed interface Adjustment extends Command {}

    record GoTo(String id, Goal goal) implements Errand {
        @Override
        public Run asRun() {
            return Run.through(id, List.of(), goal);
        }
    }

    /**
     * A mission, which replaces any other. Its last step is a stop.
     *
     * @param ordered whether a master control gave it, when it outlasts any hold and a lost broker
     */
    record Run(String id, List<Step> steps, long laps, boolean ordered) implements Errand {
        public static final long FOREVER = Long.MAX_VALUE;

        public Run {
            steps = List.copyOf(steps);
            if (steps.isEmpty() || laps < 1) {
                throw new IllegalArgumentException("a mission needs a step and a lap");
            }
        }

        public static Run through(String id, List<Via> via, Goal goal) {
            return new Run(
                    id,
                    Stream.concat(via.stream().map(Step::pass), Stream.of(Step.stop(goal, 0)))
                            .toList(),
                    1,
                    false);
        }

        @Override
        public Run asRun() {
            return this;
        }
    }

    /** More steps for the mission, or a new mission if there is none. */
    record Append(String id, List<Step> steps, boolean ordered) implements Errand {
        @Override
        public Run asRun() {
            return new Run(id, steps, 1, ordered);
        }
    }

    record Pause() implements Adjustment {}

    /** Ends a pause, or else the wait at a stop. */
    record Resume() implements Adjustment {}

    /** While this is in force, only a master control's errands are taken. */
    record UnderOrders(boolean inForce) implements Adjustment {}

    /** Drive at these rates for a moment. It must be repeated for the robot to keep going. */
    record Steer(double speed, double turnRate) implements Command {}

    record Cancel() implements Command {}

    /**
     * Release the interlock.
     *
     * @param trips the interlock's count when the reset came, so that it cannot undo a later stop
     */
    record Reset(long trips) implements Command {}
}
