package io.clearway.robot.vda5050;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** An action of a node or an edge, or an instant one. */
record Action(String id, String type, Blocking blocking, ObjectNode parameters) {
    enum Blocking {
        /** It may run while the robot drives. */
        NONE,
        /** The robot stands, but other actions may run. */
        SOFT,
        /** It runs alone. */
        HARD
    }

    boolean blocks() {
        return blocking != Blocking.NONE;
    }
}
