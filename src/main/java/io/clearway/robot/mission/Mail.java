package io.clearway.robot.mission;

import io.clearway.robot.io.Reason;
import io.clearway.robot.peers.FleetNews;

/** What reaches the supervisor from other threads, already checked. */
public sealed interface Mail permits Command, Mail.Announce, Mail.Connected, Mail.Disconnected, Mail.FromFleet {
    /** An event that arose outside the supervisor, such as the refusal of a message. */
    record Announce(Event.Type type, String id, Reason why) implements Mail {}

    record Connected() implements Mail {}

    record Disconnected(String reason) implements Mail {}

    record FromFleet(FleetNews news) implements Mail {}
}
