package io.clearway.robot;

import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.Worker;
import io.clearway.robot.place.PlaceAids;
import io.clearway.robot.protocol.Connection;

/**
 * The adapters that a robot runs on.
 *
 * @param session tells this run from others of the same robot
 */
public record Ports(Clock clock, Drive drive, Connection connection, Worker worker, long session, PlaceAids placeAids) {
    /** For a virtual clock. */
    public Ports(Clock clock, Drive drive, Connection connection, Worker worker, long session) {
        this(clock, drive, connection, worker, session, PlaceAids.IMMEDIATE);
    }
}
