package io.clearway.robot.mission;

import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Via;
import io.clearway.robot.loop.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A mission's steps and laps, and the place in them. */
final class Itinerary {
    /** A run of points with no stop is driven in overlapping stretches of twice this many, as it may have no end. */
    private static final int STRETCH = 32;

    final String id;
    final boolean ordered;
    private final long laps;
    private final List<Step> steps;
    private long lap;
    private int index;
    /** Steps done in all, and those of them that are no longer kept. */
    private long done;

    private long forgotten;

    Itinerary(Command.Run run) {
        id = run.id();
        ordered = run.ordered();
        laps = run.laps();
        steps = new ArrayList<>(run.steps());
    }

    /** Whether there is more to it than one goal. */
    boolean hasSeveralSteps() {
        return steps.size() + forgotten > 1 || laps > 1;
    }

    boolean finished() {
        return index == steps.size();
    }

    long done() {
        return done;
    }

    /** The step that is so many after the present one. */
    Step ahead(int count) {
        return steps.get((index + count) % steps.size());
    }

    void advance() {
        done++;
        if (++index == steps.size() && lap + 1 < laps) {
            lap++;
            index = 0;
        }
    }

    /** Adds steps at the end of each lap, and returns false if there would be too many. */
    boolean append(List<Step> more) {
        if (laps == 1) {
            steps.subList(0, index).clear();
            forgotten += index;
            index = 0;
        }
        return steps.size() + more.size() <= Via.MAX_POINTS && steps.addAll(more);
    }

    /** How many points there are to pass before the end of the stretch that is to be driven now. */
    int pointsBeforeStop() {
        long most = 2 * STRETCH - done % STRETCH;
        int count = 0;
        while (count < most && ahead(count).stay().isEmpty() && !isLast(count)) {
            count++;
        }
        return count;
    }

    private boolean isLast(int count) {
        return (index + count + 1) % steps.size() == 0 && lap + (index + count + 1) / steps.size() >= laps;
    }

    /** @param waited seconds spent at the present step */
    Progress progress(Snapshot snapshot, Optional<Route> route, double speed, double waited, boolean paused) {
        Goal from = placeOf(snapshot.state);
        double metres = 0;
        double seconds = -Math.min(waited, timedStay(ahead(0)));
        int covered = route.map(known -> stepsOn(known, snapshot)).orElse(0);
        if (covered > 0) {
            Route known = route.orElseThrow();
            metres = known.lengthFrom(snapshot.routeClock);
            seconds += known.duration() - snapshot.routeClock;
            from = ahead(covered - 1).goal();
        }
        double straight = lengthThrough(from, steps.subList(Math.min(index + covered, steps.size()), steps.size()));
        seconds += stays(steps.subList(index, steps.size()));
        if (laps != Command.Run.FOREVER) {
            Goal last = steps.get(steps.size() - 1).goal();
            int intoNextLap = Math.min(Math.max(index + covered - steps.size(), 0), steps.size());
            straight +=
                    (laps - lap - 1) * lengthThrough(last, steps) - lengthThrough(last, steps.subList(0, intoNextLap));
            seconds += (laps - lap - 1) * stays(steps);
        }
        return new Progress(
                id,
                forgotten + index + 1,
                forgotten + steps.size(),
                lap + 1,
                ahead(0).place(),
                paused,
                metres + straight,
                Math.max(0, seconds + straight / speed));
    }

    /** The steps up to the one at which a route ends; none if the robot is not on it yet, or it leads aside. */
    @SuppressWarnings("ReferenceEquality") // A route is new when it is another object.
    private int stepsOn(Route route, Snapshot snapshot) {
        return IntStream.rangeClosed(0, snapshot.route == route ? pointsBeforeStop() : -1)
                        .filter(count -> ahead(count).goal().distanceFrom(route.end())
                                <= ahead(count).radius())
                        .findFirst()
                        .orElse(-1)
                + 1;
    }

    private static Goal placeOf(double[] state) {
        return new Goal(state[State.X], state[State.Y], state[State.Z], Double.NaN);
    }

    private static double lengthThrough(Goal start, List<Step> steps) {
        double metres = 0;
        Goal from = start;
        for (Step step : steps) {
            metres += from.distanceTo(step.goal());
            from = step.goal();
        }
        return metres;
    }

    private static double stays(List<Step> steps) {
        return steps.stream().mapToDouble(Itinerary::timedStay).sum();
    }

    private static double timedStay(Step step) {
        return step.stay().stream().filter(Double::isFinite).sum();
    }
}
