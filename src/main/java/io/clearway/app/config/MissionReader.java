package io.clearway.app.config;

import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Via;
import io.clearway.robot.protocol.Places;
import io.clearway.robot.vda5050.VdaSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads where a robot may be sent, and by whom: points on the way, named places, and a master control. */
final class MissionReader {
    private static final int MAX_PLACES = 200;
    private static final int MAX_NAME = 64;
    private static final int MAX_ACTIONS = 100;
    /** Seconds that an action may take unless the file says otherwise, and at most. */
    private static final double USUAL_ACTION_TIME = 300;

    private static final double LONGEST_ACTION_TIME = 86_400;
    /** What VDA 5050 allows in a serial number. The other levels of its topics are held to the same, and a space. */
    private static final Pattern SERIAL = Pattern.compile("[A-Za-z0-9_.:-]{1,64}");

    private static final Pattern LEVEL = Pattern.compile("[A-Za-z0-9_.: -]{1,64}");

    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d*\\.?\\d+([eE][-+]?\\d+)?[dDfF]?");

    private MissionReader() {}

    static List<Via> via(Field robot, RobotSpec spec, WorldReader world) {
        int size = world.dimensions();
        return robot.find("via").map(list -> list.items(Via.MAX_POINTS - 1)).orElse(List.of()).stream()
                .map(field -> {
                    double[] at = field.numbers(size, size, size == 2 ? "[x, y]" : "[x, y, z]");
                    Via via = Via.at(at[0], at[1], size == 2 ? 0 : at[2]);
                    world.requireReachable(field, spec, via.point());
                    return via;
                })
                .toList();
    }

    static Places places(Field root, RobotSpec spec, WorldReader world) {
        Map<String, Goal> places = new LinkedHashMap<>();
        root.find("places").ifPresent(section -> {
            if (section.keys().size() > MAX_PLACES) {
                throw section.bad("has " + section.keys().size() + " places; the limit is " + MAX_PLACES);
            }
            for (String name : section.keys()) {
                Field field = section.get(name);
                if (name.isBlank()
                        || name.length() > MAX_NAME
                        || !name.equals(name.strip())
                        || name.codePoints().anyMatch(Text::isControl)) {
                    throw field.bad(
                            "a name takes 1 to " + MAX_NAME + " characters on one line, with no space at either end");
                }
                if (NUMBER.matcher(name).matches()) {
                    throw field.bad(
                            "a name that is a number would be taken for a coordinate; write one such as room-" + name);
                }
                Goal goal = RobotReader.goal(field, 2);
                world.requireReachable(field, spec, goal);
                places.put(name, goal);
            }
        });
        return new Places(places);
    }

    static Optional<VdaSettings> vda5050(Field root) {
        return root.find("vda5050").map(section -> {
            section.allow("manufacturer", "serial", "map_id", "interface", "version", "actions", "action_timeout");
            return new VdaSettings(
                    section.find("interface").map(field -> word(field, LEVEL)).orElse("uagv"),
                    word(section.get("manufacturer"), LEVEL),
                    word(section.get("serial"), SERIAL),
                    section.get("map_id").text(),
                    section.find("version")
                            .map(field -> field.oneOf(List.of("2.0.0", "2.1.0")))
                            .orElse("2.0.0"),
                    section.find("actions")
                            .map(list -> list.items(MAX_ACTIONS).stream()
                                    .map(Field::text)
                                    .toList()),
                    section.find("action_timeout")
                            .map(field -> field.between(1, LONGEST_ACTION_TIME))
                            .orElse(USUAL_ACTION_TIME));
        });
    }

    private static String word(Field field, Pattern form) {
        if (!form.matcher(field.text()).matches()) {
            throw field.bad("takes 1 to 64 of the characters A-Z a-z 0-9 _ . : -");
        }
        return field.text();
    }
}
