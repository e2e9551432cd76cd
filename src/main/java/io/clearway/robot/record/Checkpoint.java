package io.clearway.robot.record;

import io.clearway.core.model.Tape;
import io.clearway.core.motion.Route;
import io.clearway.robot.loop.Tick;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The whole state of a tick at one moment: the route that it follows, and the numbers of each of its parts. */
public record Checkpoint(Optional<Route> route, List<long[]> parts) {
    /** Returns whether every part fitted. One of another size, as under another horizon, stays as it is. */
    boolean restore(Tick tick) {
        tick.resume(route.orElse(null));
        boolean whole = parts.size() == tick.parts().size();
        for (int i = 0; i < Math.min(parts.size(), tick.parts().size()); i++) {
            long[] words = parts.get(i);
            if (words.length == Tape.sizeOf(tick.parts().get(i))) {
                Tape tape = new Tape(words.length);
                tape.resize(words.length);
                IntStream.range(0, words.length).forEach(word -> tape.setWord(word, words[word]));
                tape.restore(tick.parts().get(i));
            } else {
                whole = false;
            }
        }
        return whole;
    }
}
