package io.clearway.robot.mission;

import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.navigate.fleet.Strategy;
import io.clearway.robot.io.Reason;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How much of its reserve of room a robot keeps on the way to one goal, and when it may make do with less. */
final class ReserveKeeper {
    static final Reason ONLY_WITHOUT = Cause.STUCK.because(
            "stuck: no way on from here keeps any reserve; send the goal again to go on without it");

    /** Failed routes, or waits for peers, after which the robot asks for less of its reserve. */
    private static final int TRIES_PER_CONCESSION = 3;

    private final double whole;
    private double kept;
    /** The world in which the last route had some room. */
    private @Nullable World roomyWorld;

    ReserveKeeper(double wholeMetres) {
        whole = wholeMetres;
        kept = wholeMetres;
    }

    /** The metres that the route has room for. */
    double metres() {
        return kept;
    }

    void takeOver(ReserveKeeper earlier) {
        kept = earlier.kept;
    }

    /** A search for the way with the most reserve, after this many tries that led nowhere. */
    Supplier<Finding> search(int tries, DoubleFunction<Strategy> strategies) {
        return () -> Finding.of(whole, tries / TRIES_PER_CONCESSION, strategies);
    }

    /** If nothing has changed since there was a way with room, the robot has driven itself into a corner. */
    @SuppressWarnings("ReferenceEquality") // A world is new when it is another object.
    boolean lostBy(Finding finding, Leg.View view) {
        return finding.reserve() == 0
                && view.world() == roomyWorld
                && view.neighbours().peers().isEmpty();
    }

    /** The robot takes a route. Returns what to tell, if it has less room than the one before. */
    Optional<Reason> keep(Finding finding, World world) {
        boolean less = finding.reserve() < kept;
        kept = finding.reserve();
        roomyWorld = kept > 0 ? world : null;
        return less
                ? Optional.of(Cause.TIGHT_WAY.because(Text.format(
                        "the way is tight: going on with %.1f mm of the %.1f mm reserve", 1e3 * kept, 1e3 * whole)))
                : Optional.empty();
    }
}
