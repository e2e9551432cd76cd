package io.clearway.navigate.locate;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.scan.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A floor of upright blocks inside four walls, with a ray caster that shares nothing with the code under test. */
public record Building(double width, double height, List<Block> blocks, double reach) {
    private static final int BEAMS = 360;
    private static final double NOISE = 0.01;

    public record Block(double left, double bottom, double right, double top) {
        double distanceTo(double x, double y) {
            return Math.hypot(Math.max(0, Math.max(left - x, x - right)), Math.max(0, Math.max(bottom - y, y - top)));
        }
    }

    /** Rooms of different sizes, with some furniture. */
    public static Building flat() {
        return new Building(
                11,
                7,
                List.of(
                        new Block(4, 0, 4.1, 2.6),
                        new Block(4, 3.6, 4.1, 7),
                        new Block(4.1, 4.4, 7, 4.5),
                        new Block(8, 4.4, 11, 4.5),
                        new Block(0, 5.6, 1.5, 7),
                        new Block(2.2, 0, 2.8, 0.9),
                        new Block(9.4, 0, 11, 0.7),
                        new Block(6.5, 1.2, 7.1, 1.8),
                        new Block(9.2, 6.2, 9.7, 7)),
                12);
    }

    /** A corridor around a core, with pilasters at uneven intervals, and a lidar that sees only part of one side. */
    public static Building ring() {
        List<Block> blocks = new ArrayList<>(List.of(new Block(2, 2, 14, 8)));
        Random random = new Random(5);
        for (double x = 1; x < 15; x += 1 + 2 * random.nextDouble()) {
            blocks.add(new Block(x, 0, x + 0.3, 0.3));
            double other = x + random.nextDouble();
            blocks.add(new Block(other, 9.7, other + 0.4, 10));
        }
        blocks.addAll(List.of(new Block(0, 4, 0.3, 4.6), new Block(15.7, 6, 16, 6.3)));
        return new Building(16, 10, blocks, 5);
    }

    public Building with(List<Block> more) {
        return new Building(
                width, height, Stream.concat(blocks.stream(), more.stream()).toList(), reach);
    }

    public World world() {
        return new World(
                blocks.stream()
                        .map(b -> Shapes.box(
                                new double[] {(b.left + b.right) / 2, (b.bottom + b.top) / 2},
                                new double[] {b.right - b.left, b.top - b.bottom},
                                0))
                        .toList(),
                new Box().include(0, 0, 0).include(width, height, 0));
    }

    public double clearance(double x, double y) {
        double walls = Math.min(Math.min(x, width - x), Math.min(y, height - y));
        return blocks.stream().mapToDouble(block -> block.distanceTo(x, y)).reduce(walls, Math::min);
    }

    public Pose anywhere(Random random) {
        while (true) {
            Pose pose = new Pose(width * random.nextDouble(), height * random.nextDouble(), 6.3 * random.nextDouble());
            if (clearance(pose.x(), pose.y()) > 0.3) {
                return pose;
            }
        }
    }

    public double range(Pose from, double angle) {
        double cos = Math.cos(from.yaw() + angle);
        double sin = Math.sin(from.yaw() + angle);
        double range = Math.min(
                Math.abs((cos > 0 ? width - from.x() : from.x()) / cos),
                Math.abs((sin > 0 ? height - from.y() : from.y()) / sin));
        for (Block block : blocks) {
            double left = (block.left - from.x()) / cos;
            double right = (block.right - from.x()) / cos;
            double bottom = (block.bottom - from.y()) / sin;
            double top = (block.top - from.y()) / sin;
            double enters = Math.max(Math.min(left, right), Math.min(bottom, top));
            if (enters > 0 && enters <= Math.min(Math.max(left, right), Math.max(bottom, top))) {
                range = Math.min(range, enters);
            }
        }
        return range <= reach ? range : Scan.NO_RETURN;
    }

    public Returns look(Pose from, Random random) {
        Scan scan = new Scan();
        for (int beam = 0; beam < BEAMS; beam++) {
            double angle = 2 * Math.PI * (beam + 0.3) / BEAMS;
            scan.add(angle, range(from, angle) + NOISE * random.nextGaussian(), 0);
        }
        return Returns.of(scan);
    }

    /** Poses a tenth of a metre or a seventh of a radian apart, through corners given as x, y, x, y and so on. */
    public static List<Pose> tour(double... corners) {
        List<Pose> poses = new ArrayList<>(List.of(new Pose(corners[0], corners[1], 0)));
        for (int i = 2; i < corners.length; i += 2) {
            Pose from = poses.get(poses.size() - 1);
            double turn = State.wrap(Math.atan2(corners[i + 1] - from.y(), corners[i] - from.x()) - from.yaw());
            Pose turned = new Pose(from.x(), from.y(), from.yaw() + turn);
            Pose to = new Pose(corners[i], corners[i + 1], turned.yaw());
            move(poses, turned, 7 * Math.abs(turn));
            move(poses, to, 10 * from.distanceTo(to));
        }
        return poses;
    }

    private static void move(List<Pose> poses, Pose to, double steps) {
        Pose from = poses.get(poses.size() - 1);
        for (int step = 1; step <= Math.ceil(steps); step++) {
            poses.add(from.toward(to, step / Math.ceil(steps)));
        }
    }

    /** The step to a pose of a tour as wheels report it: 2% too long, and veering. */
    public static Pose rolled(List<Pose> tour, int index) {
        Pose step = Odometry.step(tour.get(Math.max(0, index - 1)), tour.get(index));
        return new Pose(1.02 * step.x(), step.y(), 1.03 * step.yaw() + 0.08 * step.x());
    }
}
