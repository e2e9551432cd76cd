package io.clearway.robot;

import io.clearway.navigate.estimate.PoseQueue;
import io.clearway.navigate.fleet.PeerMessage;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The adapters that a robot runs on.
 *
 * @param poses where the inbox puts poses for the base
 * @param decoder reads a peer's message; robots in one process may share the work
 * @param session tells this run from others of the same robot
 * @param events hears every event, on the supervisor's thread
 */
public record Ports(
        Clock clock,
        Base base,
        PoseQueue poses,
        PoseTiming timing,
        Topics topics,
        Link link,
        Function<byte[], PeerMessage> decoder,
        Worker worker,
        long session,
        Consumer<Event> events) {}
