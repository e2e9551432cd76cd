package io.clearway.robot.protocol;

import io.clearway.core.input.Text;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The MQTT topics of one site. A name stays one level of a topic, whatever is in it. */
public record Topics(String site) {
    public static final String ALL = "all";
    public static final String OBSTACLES = "obstacles";
    /** Slow zones are under "all", where robots that know none do not listen, and which no robot can be named. */
    public static final String SLOW_ZONES = "slow/";
    /** What a robot leaves retained on the broker. */
    public static final List<String> RETAINED =
            List.of("trajectory", "route", "info", "map", "survey", "sync", "status");

    private static final int MAX_NAME = 64;
    private static final Pattern ESCAPE = Pattern.compile("%(25|2F|2B|23)");

    /** A topic taken apart: whose it is, and the rest, such as "cmd/goal". */
    public record Address(String owner, String subject) {}

    public String prefix() {
        return "clearway/" + escape(site) + "/";
    }

    public String of(String robot, String subject) {
        return prefix() + escape(robot) + "/" + subject;
    }

    /** The filter for a subject of every robot. */
    public String ofEvery(String subject) {
        return prefix() + "+/" + subject;
    }

    public String obstacle(String name) {
        return of(OBSTACLES, escape(name));
    }

    public String slowZone(String name) {
        return of(ALL, SLOW_ZONES + escape(name));
    }

    public Optional<Address> parse(String topic) {
        String prefix = prefix();
        int slash = topic.indexOf('/', prefix.length());
        return topic.startsWith(prefix) && slash >= 0
                ? Optional.of(
                        new Address(unescape(topic.substring(prefix.length(), slash)), topic.substring(slash + 1)))
                : Optional.empty();
    }

    /** Returns the name of a robot or a site if it can be one. */
    public static String checkName(String name) {
        if (name.isBlank() || name.length() > MAX_NAME || name.codePoints().anyMatch(Text::isControl)) {
            throw new IllegalArgumentException("a name takes 1 to " + MAX_NAME + " characters, on one line");
        }
        if (name.codePoints().anyMatch(Topics::isNoCharacter)) {
            throw new IllegalArgumentException(
                    "a name must not hold a Unicode non-character or half of a surrogate pair, which brokers refuse");
        }
        if (name.equals(ALL) || name.equals(OBSTACLES)) {
            throw new IllegalArgumentException(
                    "'" + name + "' has a meaning of its own in topics; choose another name");
        }
        if ("=+-@".indexOf(name.strip().charAt(0)) >= 0) {
            throw new IllegalArgumentException(
                    "a name must not start with = + - or @, which a spreadsheet would run as a formula");
        }
        return name;
    }

    private static boolean isNoCharacter(int c) {
        return Character.getType(c) == Character.SURROGATE || (c >= 0xFDD0 && c <= 0xFDEF) || (c & 0xFFFE) == 0xFFFE;
    }

    private static String escape(String name) {
        return name.replace("%", "%25").replace("/", "%2F").replace("+", "%2B").replace("#", "%23");
    }

    public static String unescape(String level) {
        return level.indexOf('%') < 0
                ? level
                : ESCAPE.matcher(level).replaceAll(match -> Character.toString(Integer.parseInt(match.group(1), 16)));
    }
}
