package io.clearway.app.config;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Field;
import io.clearway.core.input.ShapeFormat;
import io.clearway.navigate.locate.GridSurfaces;
import io.clearway.navigate.locate.ShapeSurfaces;
import io.clearway.navigate.locate.SurfaceMap;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** What scenarios and configs say about a robot that finds its own place. */
final class PlaceReader {
    static final String LIDAR = "lidar";
    /** The keys of {@code pose} that describe a tracker. */
    private static final List<String> OF_A_TRACKER = List.of("noise", "delay", "stamps", "tag", "frame");

    private PlaceReader() {}

    /** Whether a {@code pose} section asks for the lidar, which the section beside it must then describe. */
    static boolean locates(Field parent) {
        Optional<Field> source = parent.find("pose")
                .flatMap(pose -> pose.find("source"))
                .filter(field -> field.text().equals(LIDAR));
        source.ifPresent(field -> {
            if (parent.find(LIDAR).isEmpty()) {
                throw field.bad("needs a 'lidar' section beside 'pose'; add one");
            }
            OF_A_TRACKER.forEach(key -> parent.get("pose").find(key).ifPresent(extra -> {
                throw extra.bad("does not go with source: lidar; remove it");
            }));
        });
        return source.isPresent();
    }

    /** The same for one of a scenario's robots, whose poses otherwise come from a simulated tracker. */
    static boolean locatesInScenario(Field robot) {
        robot.find("pose").ifPresent(pose -> pose.allow("source").get("source").oneOf(List.of(LIDAR, "mqtt")));
        return locates(robot);
    }

    /**
     * What a real lidar should see of a config's world. A map is read again as a grid, since its obstacles no longer tell a
     * wall from the edge of the unknown.
     */
    static Function<World, SurfaceMap> surfaces(Optional<Field> section, Path file) {
        Optional<Field> map = section.flatMap(world -> world.find("map"));
        if (map.isEmpty()) {
            return ShapeSurfaces::of;
        }
        MapDescription described = MapDescription.read(WorldReader.beside(file, map.get()));
        List<Convex> shapes =
                section.flatMap(world -> world.find("obstacles")).map(Field::items).orElse(List.of()).stream()
                        .flatMap(obstacle ->
                                ShapeFormat.read(obstacle, 2, obstacle.keys().toArray(String[]::new)).stream())
                        .toList();
        return world -> {
            SurfaceMap surfaces = GridSurfaces.of(described.readGrid());
            ShapeSurfaces.addTo(surfaces, new World(shapes, null));
            return surfaces;
        };
    }
}
