package io.clearway.robot.peers;

import io.clearway.navigate.fleet.PeerMessage;

/** What a robot hears of its fleet. */
public sealed interface FleetNews {
    /** A message, which is {@code replayed} if the broker sent it from its store. */
    record Heard(PeerMessage message, boolean replayed) implements FleetNews {}

    record Presence(String robot, boolean online, boolean replayed) implements FleetNews {}

    record RollCallDone(int number) implements FleetNews {}

    /** The broker has shown that its roll calls cannot be trusted. */
    record BrokerUnfit(String reason) implements FleetNews {}

    /** An operator says that a robot is gone. */
    record Cleared(String robot) implements FleetNews {}
}
