package io.clearway.robot.peers;

import io.clearway.navigate.fleet.PeerMessage;

/** What a robot hears of its fleet. */
public sealed interface FleetNews {
    record Heard(PeerMessage message) implements FleetNews {}

    record Presence(String robot, boolean online) implements FleetNews {}

    record RollCallDone(int number) implements FleetNews {}

    /** An operator says that a robot is gone. */
    record Cleared(String robot) implements FleetNews {}
}
