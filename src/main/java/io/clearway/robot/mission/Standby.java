package io.clearway.robot.mission;

import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.navigate.fleet.Decision;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A route that is found before it can be driven, so that a robot need not wait for a search once the way is free. */
final class Standby {
    /** In body radii: how far from a route's start a robot may rest, and still take it. */
    private static final double AT_START = 0.15;

    private @Nullable Future<Optional<Finding>> finding;
    private @Nullable World world;

    /** Keeps what a search in this world will find, in place of anything kept before. */
    void await(Future<Optional<Finding>> search, World searched) {
        drop();
        finding = search;
        world = searched;
    }

    /** Keeps a route that came with a decision to wait. */
    void keep(Decision.Drive drive, double reserve, World searched) {
        await(CompletableFuture.completedFuture(Optional.of(new Finding(drive, Optional.empty(), reserve))), searched);
    }

    boolean searching() {
        return finding != null && !finding.isDone();
    }

    boolean isEmpty() {
        return finding == null;
    }

    void drop() {
        if (finding != null) {
            finding.cancel(true);
            finding = null;
        }
    }

    /** The route, if the robot rests at its start, the world is as it was, and the peers leave it free. */
    @SuppressWarnings("ReferenceEquality") // A world is new when it is another object.
    Optional<Finding> ready(Leg.View view, Predicate<Decision.Drive> free) {
        double[] state = view.snapshot().state;
        if (finding == null || !finding.isDone() || view.world() != world || !State.resting(state)) {
            return Optional.empty();
        }
        return Finding.from(finding)
                .filter(found ->
                        found.decision() instanceof Decision.Drive drive && startsAt(drive, state) && free.test(drive));
    }

    private static boolean startsAt(Decision.Drive drive, double[] state) {
        double[] start = drive.route().state(0);
        double radius = drive.route().radius();
        return State.distance(start, state) + radius * Math.abs(State.wrap(start[State.YAW] - state[State.YAW]))
                < AT_START * radius;
    }
}
