package io.clearway.app.live;

import io.clearway.adapter.mqtt.Session;
import io.clearway.adapter.sim.NetworkFaults;
import io.clearway.robot.protocol.Link;
import java.util.SplittableRandom;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/** A scenario's delay, loss and outages, applied to one live robot's trajectory messages. */
final class FaultyNetwork implements LiveRobot.Interference {
    private final NetworkFaults faults;
    private final String robot;
    private final DoubleSupplier scenarioTime;
    private final ScheduledExecutorService timer;
    private final SplittableRandom random;

    FaultyNetwork(
            NetworkFaults faults,
            String robot,
            DoubleSupplier scenarioTime,
            ScheduledExecutorService timer,
            SplittableRandom random) {
        this.faults = faults;
        this.robot = robot;
        this.scenarioTime = scenarioTime;
        this.timer = timer;
        this.random = random;
    }

    @Override
    public Link outgoing(Link link) {
        return new Link() {
            @Override
            public void publish(String topic, byte[] payload, Delivery delivery) {
                if (delivery != Delivery.LATEST || !faults.cutsOff(robot, scenarioTime.getAsDouble())) {
                    link.publish(topic, payload, delivery);
                }
            }

            @Override
            public void rollCall(int number) {
                link.rollCall(number);
            }
        };
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The inbox reports its own errors.
    public Session.Receiver incoming(Session.Receiver receiver) {
        return (topic, payload, retained) -> {
            double delay = retained || !topic.endsWith("/trajectory")
                    ? 0
                    : faults.fate(robot, scenarioTime.getAsDouble(), random);
            if (delay == 0) {
                receiver.receive(topic, payload, retained);
            } else if (delay > 0 && !timer.isShutdown()) {
                timer.schedule(
                        () -> receiver.receive(topic, payload, false), (long) (delay * 1e6), TimeUnit.MICROSECONDS);
            }
        };
    }
}
