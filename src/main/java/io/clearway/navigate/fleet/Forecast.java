package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The way that a peer with a new goal will take, guessed before it has found its route. Only a straight way is guessed,
 * which costs no search. A wrong guess costs the second search that no guess would have cost too.
 *
 * @param way where the peer will be, from the moment that this robot sets off
 * @param direct whether it will keep to that way, having nobody to give way to; otherwise only the end counts
 */
record Forecast(Peer peer, Timeline way, boolean direct) {
    /** Seconds between the poses of a way, as in a schedule. */
    private static final double STEP = 0.4;

    /** @param limits this robot's, since peers do not tell theirs */
    static List<Forecast> of(Identity self, List<Peer> starting, World world, Limits limits) {
        List<Forecast> forecasts = new ArrayList<>();
        for (Peer peer : starting) {
            peer.intent()
                    .home()
                    .flatMap(home -> straight(peer, home, world, limits))
                    .ifPresent(way -> forecasts.add(new Forecast(
                            peer,
                            way,
                            peer.identity().outranks(self)
                                    && starting.stream().noneMatch(other -> givesWay(peer, other)))));
        }
        return forecasts;
    }

    private static boolean givesWay(Peer peer, Peer other) {
        return other.identity().outranks(peer.identity())
                && peer.intent()
                        .home()
                        .flatMap(home -> Roundabout.meeting(
                                peer.pose(), home, peer.identity().body().radius(), other))
                        .isPresent();
    }

    /** A turn toward the goal and a drive to it, if nothing is in the way. */
    private static Optional<Timeline> straight(Peer peer, Pose home, World world, Limits limits) {
        Pose from = peer.pose();
        double length = from.distanceTo(home);
        if (length < peer.identity().body().radius()) {
            return Optional.of(new Timeline(STEP, List.of(home)));
        }
        double turn = State.wrap(Math.atan2(home.y() - from.y(), home.x() - from.x()) - from.yaw());
        Pose facing = new Pose(from.x(), from.y(), from.yaw() + turn);
        Pose end = new Pose(home.x(), home.y(), facing.yaw());
        Polygon lane = Outlines.around(
                peer.identity().body(), List.of(facing, end), peer.intent().margin());
        if (world.near(lane.box(), 0).stream().anyMatch(obstacle -> lane.closerThan(obstacle, 0))) {
            return Optional.empty();
        }
        double off = Math.abs(turn) / limits.turnRate() + limits.speed() / limits.accel() / 2;
        double driving = length / limits.speed();
        int steps = (int) Math.min(Intent.SCHEDULE_STEPS, Math.ceil((off + driving) / STEP));
        return Optional.of(new Timeline(
                STEP,
                IntStream.rangeClosed(0, steps)
                        .mapToObj(step -> step * STEP < off
                                ? from.toward(facing, step * STEP / off)
                                : facing.toward(end, Math.min(1, (step * STEP - off) / driving)))
                        .toList()));
    }

    /** The ground that the peer will drive over, with a gap around it. */
    List<Polygon> ground(double gap) {
        List<Pose> poses = way.poses();
        return IntStream.range(1, poses.size())
                .mapToObj(i -> Outlines.around(peer.identity().body(), poses.subList(i - 1, i + 1), gap))
                .toList();
    }
}
