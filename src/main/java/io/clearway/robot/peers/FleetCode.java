package io.clearway.robot.peers;

import io.clearway.robot.io.Code;

/** The codes of what a fleet can do to a robot. */
public enum FleetCode implements Code {
    PEER_MISMATCH,
    CLAIM_CLEARED,
    CANNOT_JOIN,
    FLEET_SILENT
}
