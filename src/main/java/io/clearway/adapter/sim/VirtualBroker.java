package io.clearway.adapter.sim;

import static java.util.Objects.requireNonNull;

import io.clearway.navigate.fleet.PeerMessage;
import io.clearway.navigate.fleet.Wire;
import io.clearway.robot.protocol.Inbox;
import io.clearway.robot.protocol.Link;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.WeakHashMap;

/** Carries the same encoded messages that MQTT would, with a scenario's delay, loss and outages. */
final class VirtualBroker {
    private final Agenda agenda;
    private final NetworkFaults faults;
    private final SplittableRandom random;
    private final Map<String, Inbox> inboxes = new LinkedHashMap<>();
    private final Map<String, byte[]> retained = new LinkedHashMap<>();
    /** Arrays hash by identity, so a payload is decoded once for all its receivers. */
    private final Map<Object, PeerMessage> decoded = new WeakHashMap<>();

    private final Map<String, Long> bytes = new HashMap<>();

    VirtualBroker(Agenda agenda, NetworkFaults faults, SplittableRandom random) {
        this.agenda = agenda;
        this.faults = faults;
        this.random = random;
    }

    void connect(String robot, Inbox inbox) {
        inboxes.put(robot, inbox);
        inbox.connected();
    }

    PeerMessage decode(byte[] payload) {
        return decoded.computeIfAbsent(payload, key -> Wire.decode(payload));
    }

    /** The bytes of all trajectory messages that a robot has published. */
    long bytesOf(String robot) {
        return bytes.getOrDefault(robot, 0L);
    }

    Link linkOf(String robot) {
        return new Link() {
            @Override
            public void publish(String topic, byte[] payload, Delivery delivery) {
                if (delivery == Delivery.LATEST && !faults.cutsOff(robot, agenda.now())) {
                    bytes.merge(robot, (long) payload.length, Long::sum);
                    spread(topic, payload);
                }
            }

            @Override
            public void rollCall(int number) {
                Inbox inbox = requireNonNull(inboxes.get(robot));
                agenda.after(faults.maxDelay(), () -> {
                    if (!faults.cutsOff(robot, agenda.now())) {
                        retained.forEach((topic, payload) -> inbox.receive(topic, payload, true));
                        inbox.rollCallDone(number);
                    }
                });
            }
        };
    }

    private void spread(String topic, byte[] payload) {

        retained.put(topic, payload);
        inboxes.forEach((receiver, inbox) -> {
            double delay = faults.fate(receiver, agenda.now(), random);
            if (!Double.isNaN(delay)) {
                agenda.after(delay, () -> inbox.receive(topic, payload, false));
            }
        });
    }
}
