package io.clearway.app.config;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.Field;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;

/** One of Nav2's filter masks: a ROS map whose cells hold 0 to 100, as Nav2's map server reads them. */
final class Mask {
    static final int FULL = 100;
    static final int UNKNOWN = -1;

    private final MapDescription description;
    private final boolean scaled;
    private final MapImage picture;
    private final int[] counts = new int[FULL + 1 - UNKNOWN];
    private byte[] cells = new byte[0];

    Mask(Path file) {
        Field map = Yaml.read(file);
        // A map may do without it, but here it decides every value.
        map.get("occupied_thresh");
        description = MapDescription.of(map, file);
        scaled = map.find("mode").filter(mode -> mode.text().equals("scale")).isPresent();
        picture = MapImage.paint(description.image(), this::paint);
    }

    private void paint(MapImage image, int index, double grey, int white, boolean opaque) {
        if (index == 0) {
            cells = new byte[image.width() * image.height()];
        }
        int value = opaque ? valueOf(grey / white) : UNKNOWN;
        cells[index] = (byte) value;
        counts[value - UNKNOWN]++;
    }

    private int valueOf(double shade) {
        if (description.raw()) {
            long percent = Math.round(255 * shade);
            return percent <= FULL ? (int) percent : UNKNOWN;
        }
        double darkness = description.negate() ? shade : 1 - shade;
        // Nav2 leaves a cell that is exactly at a threshold to the mode. In scale mode that comes to the same.
        if (darkness >= description.occupied()) {
            return FULL;
        }
        if (darkness <= description.free()) {
            return 0;
        }
        return scaled
                ? (int) Math.rint(
                        FULL * (darkness - description.free()) / (description.occupied() - description.free()))
                : UNKNOWN;
    }

    /** How many cells have a value. */
    int count(int value) {
        return counts[value - UNKNOWN];
    }

    /** The cells that have a value, as rectangles in the world. Past the limit on pieces it gives one more, and stops. */
    List<Convex> shapesOf(int value) {
        BitSet chosen = new BitSet(cells.length);
        for (int at = 0, left = count(value); left > 0; at++) {
            if (cells[at] == value) {
                chosen.set(at);
                left--;
            }
        }
        return RosMap.rectangles(new MapImage(picture.width(), picture.height(), chosen)).stream()
                .map(this::shapeOf)
                .toList();
    }

    /** @param edges left, top, right and bottom, in cells */
    private Convex shapeOf(int[] edges) {
        double cell = description.resolution();
        Pose middle = description
                .origin()
                .then(new Pose(
                        cell * (edges[0] + edges[2]) / 2, cell * (picture.height() - (edges[1] + edges[3]) / 2.0), 0));
        return Shapes.box(
                new double[] {middle.x(), middle.y()},
                new double[] {cell * (edges[2] - edges[0]), cell * (edges[3] - edges[1])},
                middle.yaw());
    }
}
