package io.clearway.robot.protocol;

import io.clearway.core.geometry.Convex;
import io.clearway.core.input.Field;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.motion.SlowZone;
import io.clearway.robot.world.PublishedObstacles;
import io.clearway.robot.world.SpeedRules;
import java.util.List;
import java.util.Optional;

/** Where one kind of published shape is kept, by name. */
interface Shelf {
    /** What such a shape is called in a sentence. */
    String noun();

    boolean has(String name);

    /**
     * Reads a message, or none for a removal, and returns the step that stores it. Reading throws if the message is
     * malformed, and storing if there is no room.
     */
    Runnable read(String name, Optional<Field> message);

    default Optional<String> nameOf(Convex piece) {
        return Optional.empty();
    }

    record Obstacles(PublishedObstacles obstacles) implements Shelf {
        @Override
        public String noun() {
            return "obstacle";
        }

        @Override
        public boolean has(String name) {
            return obstacles.has(name);
        }

        @Override
        public Runnable read(String name, Optional<Field> message) {
            List<Convex> pieces =
                    message.map(shape -> ShapeFormat.read(shape, 2)).orElse(List.of());
            return () -> obstacles.put(name, pieces);
        }

        @Override
        public Optional<String> nameOf(Convex piece) {
            return obstacles.nameOf(piece);
        }
    }

    record SlowZones(SpeedRules rules) implements Shelf {
        @Override
        public String noun() {
            return "slow zone";
        }

        @Override
        public boolean has(String name) {
            return rules.hasZone(name);
        }

        @Override
        public Runnable read(String name, Optional<Field> message) {
            Optional<SlowZone> zone = message.map(ShapeFormat::readSlowZone);
            return () -> rules.putZone(name, zone);
        }
    }
}
