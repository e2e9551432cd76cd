package io.clearway.navigate.sense;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Layer;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.SeenGround;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** All that a robot has learned from its scans: still things, moving things, and ground that is free. */
public final class Perception implements Sight {
    /** Metres within which still things are remembered, at least. From further off, a door looks narrower than it is. */
    private static final double REMEMBERED_RANGE = 6;
    /** Metres within which moving things are tracked. */
    private static final double TRACKED_RANGE = 10;
    /** Seconds for which a still thing that is out of sight is remembered, and between two rounds of forgetting. */
    private static final double REMEMBERED_FOR = 600;

    private static final double FORGET_EVERY = 10;
    /** Seconds after anything has moved for which people are taken to be about. */
    private static final double PEOPLE_ABOUT_FOR = 20;
    /** Seconds before its track began in which a moving thing may have left marks. */
    private static final double UNNOTICED_FOR = 0.5;
    /** Seconds of driving, and the multiple of the braking distance, for which the ground ahead is kept. */
    private static final double LEAD_TIME = 0.5;

    private static final double BRAKING_RESERVE = 1.7;

    private final RobotSpec spec;
    private final LidarSettings lidar;
    private final Accuracy accuracy;
    private final Returns returns;
    private final Panorama view = new Panorama();
    private final Memory memory;
    private final FreeGround ground;
    private final Tracker tracker;
    private final Blindness blindness;
    private final PlacedBody body;
    private final boolean[] strange = new boolean[Scan.MAX_BEAMS];
    private final Box spot = new Box();
    private final List<Layer> layers = new ArrayList<>();
    private final double rememberedRange;
    private List<Mover> movers = List.of();
    private double movedAt = Double.NEGATIVE_INFINITY;
    private double forgotAt = Double.NEGATIVE_INFINITY;

    public Perception(RobotSpec spec, LidarSettings lidar, Accuracy accuracy) {
        this.spec = spec;
        this.lidar = lidar;
        this.accuracy = accuracy;
        returns = new Returns(lidar, spec.body());
        memory = new Memory(spec.body().width() / 2);
        double reach = reachAt(Math.max(spec.limits().speed(), spec.limits().reverseSpeed()));
        rememberedRange = Math.min(lidar.maxRange(), Math.max(REMEMBERED_RANGE, reach));
        ground = new FreeGround(spec.radius() / 5, Math.min(reach, lidar.maxRange() + spec.radius()));
        tracker = new Tracker(returns, accuracy);
        blindness = new Blindness(lidar, returns, memory);
        body = new PlacedBody(spec.body());
    }

    /** The distance from the axle within which a robot at this speed needs to know the ground. */
    public double reachAt(double speed) {
        Limits limits = spec.limits();
        double soon =
                Math.min(Math.abs(speed) + limits.accel() * LEAD_TIME, Math.max(limits.speed(), limits.reverseSpeed()));
        double braking = Math.min(limits.accel(), spec.radius() * limits.turnAccel());
        return 1.5 * spec.radius() + soon * LEAD_TIME + BRAKING_RESERVE * soon * soon / (2 * braking);
    }

    /**
     * Takes in a scan, unless it shows that the lidar is blind. Returns whether it did.
     *
     * @param robotAt the robot's pose at a time, with a yaw that does not wrap
     * @param known the map, whose surfaces are not sensed a second time
     * @param peers regions in which returns are from other robots of the fleet
     */
    public boolean see(Scan scan, DoubleFunction<Pose> robotAt, World known, List<Convex> peers) {
        returns.fill(scan, robotAt);
        Pose origin = returns.origin();
        if (blindness.shows(known, () -> near(known, origin.x(), origin.y(), rememberedRange))) {
            return false;
        }
        double now = returns.time();
        view.fill(returns, lidar.fov());
        for (int beam = 0; beam < returns.size(); beam++) {
            strange[beam] = returns.hit(beam)
                    && returns.ranges[beam] <= Math.max(TRACKED_RANGE, rememberedRange)
                    && !explained(beam, known, peers);
        }
        tracker.see(strange, view, lidar.fov());
        collectMovers();
        for (int beam = 0; beam < returns.size(); beam++) {
            if (strange[beam] && returns.ranges[beam] <= rememberedRange && !tracker.onMover(beam)) {
                memory.add(returns, beam, accuracy);
            }
        }
        Pose robot = robotAt.apply(now);
        memory.clear(view, accuracy, robot.x(), robot.y(), rememberedRange);
        ground.see(returns);
        ground.standOn(body.place(robot.x(), robot.y(), 0, robot.yaw(), 0), now);
        if (now - forgotAt > FORGET_EVERY) {
            forgotAt = now;
            memory.forget(now - REMEMBERED_FOR, robot.x(), robot.y(), 2 * spec.radius());
        }
        return true;
    }

    private boolean explained(int beam, World known, List<Convex> peers) {
        double x = returns.x(beam);
        double y = returns.y(beam);
        double gate = Memory.gate(accuracy.at(returns.ranges[beam], returns.averaged[beam]));
        spot.clear().include(x, y, 0);
        for (int at = known.next(-1, spot, gate); at >= 0; at = known.next(at, spot, gate)) {
            if (known.obstacleAt(at).distanceToPoint(x, y, 0) < gate) {
                return true;
            }
        }
        for (int i = 0; i < peers.size(); i++) {
            if (peers.get(i).box().near(spot, gate) && peers.get(i).distanceToPoint(x, y, 0) < gate) {
                return true;
            }
        }
        return false;
    }

    private void collectMovers() {
        List<Track> tracks = tracker.tracks();
        List<Mover> moving = new ArrayList<>();
        for (int i = 0; i < tracks.size(); i++) {
            Track track = tracks.get(i);
            if (track.moving) {
                moving.add(track.asMover());
                if (track.time >= returns.times[0]) {
                    memory.erase(track.x, track.y, track.radius + Track.SKIN, track.bornAt - UNNOTICED_FOR);
                }
            }
        }
        movers = List.copyOf(moving);
        movedAt = movers.isEmpty() ? movedAt : returns.time();
    }

    /** A world with the still things within a distance of a place in it. Only what has changed is indexed anew. */
    public World near(World known, double x, double y, double distance) {
        return near(known, spot.clear().include(x, y, 0), distance);
    }

    public World near(World known, Box box, double distance) {
        layers.clear();
        memory.layersNear(box, distance, layers);
        return known.withLayers(layers);
    }

    /** The still things in sight that may be people. Where nothing has moved lately, they are taken for furniture. */
    public List<Mover> bystanders() {
        return returns.time() - movedAt < PEOPLE_ABOUT_FOR ? tracker.bystanders() : List.of();
    }

    public SeenGround groundNear(double x, double y, double distance, double now) {
        return ground.around(x, y, distance, now);
    }

    /** Forgets the still things not seen since a time, except those close by. Returns whether there were any. */
    public boolean forgetOlderThan(double time) {
        return memory.forget(time, returns.origin().x(), returns.origin().y(), reachAt(0));
    }

    /** Forgets everything, as when the robot turns out to be somewhere else. */
    public void forgetAll() {
        memory.forget(Double.POSITIVE_INFINITY, 0, 0, 0);
        ground.forget();
        tracker.forget();
        movers = List.of();
    }

    @Override
    public Returns returns() {
        return returns;
    }

    @Override
    public List<Mover> movers() {
        return movers;
    }

    @Override
    public List<Convex> obstacles() {
        return memory.pieces();
    }
}
