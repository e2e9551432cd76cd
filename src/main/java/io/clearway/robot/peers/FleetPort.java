package io.clearway.robot.peers;

import io.clearway.navigate.fleet.PeerMessage;

/** The port through which a robot speaks to its fleet. No method waits. */
public interface FleetPort {
    void send(PeerMessage message);

    /** Has every robot's presence and last message heard again, and then {@link FleetNews.RollCallDone}. */
    void rollCall(int number);
}
