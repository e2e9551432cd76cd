package io.clearway.robot.protocol;

import io.clearway.navigate.fleet.PeerMessage;
import io.clearway.navigate.fleet.Wire;
import io.clearway.robot.peers.FleetPort;

/** A robot's messages to its peers, on their topic. */
public record FleetChannel(Connection connection) implements FleetPort {
    @Override
    public void send(PeerMessage message) {
        connection
                .link()
                .publish(
                        connection.topics().of(message.sender().id(), "trajectory"),
                        Wire.encode(message),
                        Link.Delivery.LATEST);
    }

    @Override
    public void rollCall(int number) {
        connection.link().rollCall(number);
    }
}
