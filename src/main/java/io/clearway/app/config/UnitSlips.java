package io.clearway.app.config;

import io.clearway.core.geometry.Body;
import io.clearway.core.input.Field;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Values that can be run, but that look like a slip of units. Ask only about a file that has been read without error. */
final class UnitSlips {
    private static final Logger LOG = LoggerFactory.getLogger(UnitSlips.class);
    private static final double FULL_TURN = 2.01 * Math.PI;
    private static final int MAX_SHOWN = 5;

    private UnitSlips() {}

    static void log(Field root, Body body) {
        about(root, body).limit(MAX_SHOWN).forEach(doubt -> LOG.warn("{}", doubt));
    }

    /** @param body of the first robot */
    static Stream<String> about(Field root, Body body) {
        double room = 1.05 * Math.min(body.box().maxY, -body.box().minY);
        Stream<Field> angles = Stream.of(
                        at(root, "world", "obstacles")
                                .flatMap(UnitSlips::items)
                                .flatMap(shape -> at(shape, "box", "yaw")),
                        at(root, "robots")
                                .flatMap(UnitSlips::items)
                                .flatMap(robot -> at(robot, "goal"))
                                .flatMap(goal -> items(goal).skip(body.is3d() ? 3 : 2)),
                        at(root, "pose", "tag").flatMap(tag -> items(tag).skip(2)))
                .flatMap(Function.identity());
        return Stream.of(
                        above(angles, FULL_TURN, "is over a full turn; angles are in radians"),
                        above(
                                at(root, "robots")
                                        .flatMap(UnitSlips::items)
                                        .flatMap(robot -> at(robot, "limits", "turn_rate")),
                                20,
                                "is over three turns a second; it is in radians a second"),
                        above(
                                at(root, "pose", "tag")
                                        .flatMap(tag -> items(tag).limit(2)),
                                2 * body.radius(),
                                "is far off the robot; it is in metres"),
                        above(at(root, "motors", "top_speed"), 10, "is very fast; it is in metres a second"),
                        above(
                                at(root, "motors", "track"),
                                2 * room,
                                "puts a wheel outside the footprint, which is measured from midway between the wheels"),
                        at(root, "encoders", "ticks_per_metre")
                                .filter(ticks -> ticks.number() < 100)
                                .map(ticks -> ticks.note("is too coarse to tell a slow wheel from a stalled one")))
                .flatMap(Function.identity());
    }

    private static Stream<String> above(Stream<Field> values, double most, String doubt) {
        return values.filter(value -> Math.abs(value.number()) > most)
                .map(value -> value.note(value.text() + " " + doubt));
    }

    private static Stream<Field> at(Field field, String... keys) {
        Optional<Field> found = Optional.of(field);
        for (String key : keys) {
            found = found.flatMap(parent -> parent.find(key));
        }
        return found.stream();
    }

    private static Stream<Field> items(Field list) {
        return list.items().stream();
    }
}
