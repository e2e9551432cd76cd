package io.clearway.robot.protocol;

/** The port to the broker. No method waits for the network; what cannot be sent is dropped. */
public interface Link {
    enum Delivery {
        /** Replaced by the next of its kind. */
        FLEETING,
        /** Like FLEETING, but the broker keeps the last one for latecomers. */
        LATEST,
        /** Sent at least once; a robot's link keeps it for the next connection if need be. */
        SURE,
        /** Sent at least once, and kept by the broker. */
        KEPT
    }

    void publish(String topic, byte[] payload, Delivery delivery);

    /** Has the broker replay every robot's status and last trajectory, and then tells the inbox that this call is done. */
    void rollCall(int number);
}
