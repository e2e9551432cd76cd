package io.clearway.robot.sight;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.navigate.fleet.PeerMessage;
import io.clearway.navigate.fleet.Timeline;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Where the other robots of the fleet say that they are. Claims keep them apart, so their returns are no obstacles. */
final class PeerBodies {
    /** A peer's returns lie within this many metres of its body, plus what it drives in this many seconds. */
    private static final double SKIN = 0.06;

    private static final double DELAY = 0.25;
    /** Seconds after which a peer's word no longer explains any return. */
    private static final double SILENCE = 2.5;

    private record Word(PeerMessage message, double heardAt) {}

    private final String self;
    private final Map<String, Word> words = new TreeMap<>();

    PeerBodies(String self) {
        this.self = self;
    }

    void hear(PeerMessage message, double now) {
        words.values().removeIf(word -> now - word.heardAt > SILENCE);
        if (!message.sender().id().equals(self)
                && !message.intent().prediction().poses().isEmpty()) {
            words.put(message.sender().id(), new Word(message, now));
        }
    }

    List<Convex> at(double time) {
        return words.isEmpty()
                ? List.of()
                : words.values().stream()
                        .filter(word -> time - word.heardAt <= SILENCE)
                        .map(word -> bodyOf(word.message, time - word.heardAt))
                        .toList();
    }

    private static Convex bodyOf(PeerMessage message, double age) {
        Timeline way = message.intent().prediction();
        Body body = message.sender().body();
        Pose at = way.at(age);
        Pose later = way.at(Math.max(0, age) + DELAY);
        double doubt = at.distanceTo(later) + body.radius() * Math.abs(later.yaw() - at.yaw());
        return Shapes.around(
                body.at(at.x(), at.y(), at.yaw()), SKIN + message.intent().margin() + doubt);
    }
}
