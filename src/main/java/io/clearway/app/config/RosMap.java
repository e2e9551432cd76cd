package io.clearway.app.config;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A ROS map_server map as obstacles. Every cell that is not free is solid, and so is all that lies off the map. */
final class RosMap {
    private static final Logger LOG = LoggerFactory.getLogger(RosMap.class);
    private static final List<String> KEYS =
            List.of("image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode");

    /** Where the image lies in the world. */
    private record Placement(Frame frame, double yaw, double resolution, int rows) {
        /** The shape of a rectangle of cells: left, top, right, bottom. */
        Convex shapeOf(int... cells) {
            double ahead = (cells[0] + cells[2]) / 2.0 * resolution;
            double left = (rows - (cells[1] + cells[3]) / 2.0) * resolution;
            return Shapes.box(
                    new double[] {frame.x + frame.turnX(ahead, left, 0), frame.y + frame.turnY(ahead, left, 0)},
                    new double[] {(cells[2] - cells[0]) * resolution, (cells[3] - cells[1]) * resolution},
                    yaw);
        }

        /** How many cells from the origin a shape begins, in a direction of the map's frame. */
        double begins(Convex shape, double ahead, double left) {
            double nx = frame.turnX(ahead, left, 0);
            double ny = frame.turnY(ahead, left, 0);
            return (shape.lowest(nx, ny, 0) - nx * frame.x - ny * frame.y) / resolution;
        }
    }

    private RosMap() {}

    /** @param standing the bodies of robots at their starts: where one stands is free, whatever the map says */
    static List<Convex> read(Path file, List<Convex> standing) {
        return read(file, standing, warning -> LOG.warn("{}", warning));
    }

    static List<Convex> read(Path file, List<Convex> standing, Consumer<String> warnings) {
        Field map = Yaml.read(file);
        // Other tools add keys of their own, which map_server skips too.
        map.tolerate(KEYS).forEach(extra -> warnings.accept(extra.note("not a map_server key, so it is ignored")));
        MapDescription described = MapDescription.of(map, file);
        double resolution = described.resolution();
        Pose origin = described.origin();
        AtomicBoolean unknownIsFree = new AtomicBoolean();
        MapImage image = MapImage.read(described.image(), (value, white) -> {
            boolean isFree = described.occupancy(value, white) < described.free();
            if (isFree && 255 * value == MapDescription.UNKNOWN_GREY * white) {
                unknownIsFree.setPlain(true);
            }
            return isFree;
        });
        if (unknownIsFree.get() && !described.negate()) {
            warnings.accept(
                    map.get("free_thresh")
                            .note(
                                    "grey " + MapDescription.UNKNOWN_GREY
                                            + ", which SLAM tools write for unseen cells, counts as free; write 0.196 to keep the robot out of them"));
        }
        Placement placement = new Placement(
                new Frame().set(origin.x(), origin.y(), 0, origin.yaw(), 0), origin.yaw(), resolution, image.height());
        int freed = standing.stream()
                .mapToInt(part -> freeUnder(part, image, placement))
                .sum();
        if (freed > 0) {
            warnings.accept(
                    map.get("image")
                            .note(
                                    "a robot starts on " + freed
                                            + " of its solid cells, which count as free; if they are a real obstacle, correct the start"));
        }
        List<int[]> rectangles = rectangles(image);
        if (rectangles.size() > WorldReader.MAX_PIECES) {
            throw map.get("image")
                    .bad("its solid cells need over " + WorldReader.MAX_PIECES + " rectangles; clean up the speckle");
        }
        int rim = Math.max(2, (int) Math.ceil(0.5 / resolution));
        int width = image.width();
        int height = image.height();
        rectangles.addAll(List.of(
                new int[] {-rim, -rim, width + rim, 0},
                new int[] {-rim, height, width + rim, height + rim},
                new int[] {-rim, 0, 0, height},
                new int[] {width, 0, width + rim, height}));
        return rectangles.stream().map(placement::shapeOf).toList();
    }

    /** Frees the solid cells that a shape overlaps, and counts them. */
    private static int freeUnder(Convex part, MapImage image, Placement placement) {
        int left = (int) Math.max(0, placement.begins(part, 1, 0));
        int right = (int) Math.min(image.width() - 1, -placement.begins(part, -1, 0));
        int top = (int) Math.max(0, image.height() + placement.begins(part, 0, -1));
        int bottom = (int) Math.min(image.height() - 1, image.height() - placement.begins(part, 0, 1));
        Contact contact = new Contact();
        int freed = 0;
        for (int row = top; row <= bottom; row++) {
            for (int column = left; column <= right; column++) {
                int cell = row * image.width() + column;
                if (image.solid().get(cell)
                        && part.distanceTo(placement.shapeOf(column, row, column + 1, row + 1), 0, contact, null) < 0) {
                    image.solid().clear(cell);
                    freed++;
                }
            }
        }
        return freed;
    }

    /**
     * Covers exactly the solid cells with rectangles (left, top, right, bottom), so no door gets narrower. Each starts
     * from a run of uncovered cells and grows down, then sideways, as far as all is solid. They may overlap.
     */
    static List<int[]> rectangles(MapImage image) {
        int width = image.width();
        BitSet solid = image.solid();
        BitSet uncovered = (BitSet) solid.clone();
        List<int[]> rectangles = new ArrayList<>();
        for (int at = uncovered.nextSetBit(0);
                at >= 0 && rectangles.size() <= WorldReader.MAX_PIECES;
                at = uncovered.nextSetBit(at)) {
            int top = at / width;
            int left = at % width;
            int right = Math.min(uncovered.nextClearBit(at) - top * width, width);
            int bottom = top + 1;
            while (bottom < image.height() && solid.nextClearBit(bottom * width + left) >= bottom * width + right) {
                bottom++;
            }
            while (left > 0 && columnIsSolid(image, left - 1, top, bottom)) {
                left--;
            }
            while (right < width && columnIsSolid(image, right, top, bottom)) {
                right++;
            }
            for (int row = top; row < bottom; row++) {
                uncovered.clear(row * width + left, row * width + right);
            }
            rectangles.add(new int[] {left, top, right, bottom});
        }
        return rectangles;
    }

    private static boolean columnIsSolid(MapImage image, int column, int top, int bottom) {
        for (int row = top; row < bottom; row++) {
            if (!image.solid().get(row * image.width() + column)) {
                return false;
            }
        }
        return true;
    }
}
