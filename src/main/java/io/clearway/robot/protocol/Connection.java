package io.clearway.robot.protocol;

import io.clearway.navigate.fleet.PeerMessage;
import java.util.function.Function;

/**
 * How a robot speaks Clearway's protocol.
 *
 * @param decoder reads a peer's message; robots in one process may share the work
 */
public record Connection(
        Topics topics, Link link, PoseTiming timing, PoseFrame frame, Function<byte[], PeerMessage> decoder) {
    public Connection(Topics topics, Link link, PoseTiming timing, Function<byte[], PeerMessage> decoder) {
        this(topics, link, timing, PoseFrame.UNNAMED, decoder);
    }
}
