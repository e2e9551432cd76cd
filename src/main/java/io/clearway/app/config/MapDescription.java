package io.clearway.app.config;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.navigate.locate.OccupancyGrid.Cell;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;

/** What the YAML file of a ROS map_server map says about its picture. */
public record MapDescription(
        Path image, double resolution, Pose origin, boolean raw, boolean negate, double free, double occupied) {
    /** The grey in which map savers write cells that were never seen. */
    static final int UNKNOWN_GREY = 205;
    /** The occupancy above which map savers call a cell occupied. */
    static final double USUAL_OCCUPIED = 0.65;

    public static MapDescription read(Path file) {
        return of(Yaml.read(file), file);
    }

    static MapDescription of(Field map, Path file) {
        double resolution = map.get("resolution").between(1e-4, 10);
        double[] origin = origin(map.get("origin"));
        boolean negate = map.find("negate").map(Field::flag).orElse(false);
        double free = map.get("free_thresh").between(0, 1);
        double occupied =
                map.find("occupied_thresh").map(field -> field.between(free, 1)).orElse(Math.max(free, USUAL_OCCUPIED));
        boolean raw = map.find("mode")
                .map(mode -> mode.oneOf(List.of("trinary", "scale", "raw")).equals("raw"))
                .orElse(false);
        Path image = WorldReader.beside(file, map.get("image"));
        return new MapDescription(
                image, resolution, new Pose(origin[0], origin[1], origin[2]), raw, negate, free, occupied);
    }

    /** In raw mode a pixel is the occupancy in percent, and over 100 is unknown. */
    double occupancy(int value, int white) {
        return raw ? value * 255.0 / white / 100 : (double) (negate ? value : white - value) / white;
    }

    /** The map with its unknown cells told from its occupied ones, as a lidar needs it. */
    public OccupancyGrid readGrid() {
        MapImage notFree = MapImage.read(image, (value, white) -> occupancy(value, white) < free);
        // A see-through pixel is solid to any classifier, so one that is solid to both of these is unknown.
        BitSet walls = MapImage.read(image, (value, white) -> !isOccupied(value, white))
                .solid();
        walls.andNot(MapImage.read(image, (value, white) -> true).solid());
        OccupancyGrid grid = new OccupancyGrid(origin, resolution, notFree.width(), notFree.height());
        for (int at = 0; at < grid.width() * grid.height(); at++) {
            grid.set(
                    at % grid.width(),
                    grid.height() - 1 - at / grid.width(),
                    walls.get(at) ? Cell.OCCUPIED : notFree.solid().get(at) ? Cell.UNKNOWN : Cell.FREE);
        }
        return grid;
    }

    private boolean isOccupied(int value, int white) {
        return occupancy(value, white) >= occupied && occupancy(value, white) <= 1;
    }

    /** Some map savers write a yaw that is not a number for a map that is not turned at all. */
    private static double[] origin(Field origin) {
        if (origin.isList() && origin.items().size() == 3) {
            Field yaw = origin.items().get(2);
            if (yaw.text().matches("(?i)[-+]?\\.?nan")) {
                throw yaw.bad(
                        Text.quote(yaw.text()) + " is how some map savers write a map that is not turned; write 0");
            }
        }
        return origin.numbers(3, 3, "[x, y, yaw]");
    }
}
