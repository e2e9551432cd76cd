package io.clearway.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.clearway.input.Json;
import io.clearway.robot.Link;
import io.clearway.robot.Topics;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A person's connection to a fleet, for the commands that look and give orders. */
public final class Operator implements AutoCloseable {
    /** Retained messages come at once; a robot's state comes ten times a second. */
    private static final long GATHER_NANOS = 400_000_000;

    /** A robot at a site. */
    public record Name(String site, String robot) implements Comparable<Name> {
        public String topic(String subject) {
            return new Topics(site).of(robot, subject);
        }

        @Override
        public int compareTo(Name other) {
            return Comparator.comparing(Name::site).thenComparing(Name::robot).compare(this, other);
        }
    }

    /** An event that a robot has published. */
    public record News(Name from, JsonNode body) {}

    private final Session session;
    private final Map<Name, Boolean> online = new java.util.concurrent.ConcurrentSkipListMap<>();
    private final Map<Name, JsonNode> states = new ConcurrentHashMap<>();
    private final BlockingQueue<News> events = new LinkedBlockingQueue<>(1000);

    /** Connects and learns who is there: at one site, or at all. */
    public Operator(Broker broker, Optional<String> site) {
        session = new Session(broker, Session.Client.visitor(), this::receive);
        String prefix = site.map(name -> new Topics(name).prefix()).orElse("clearway/+/");
        session.subscribe(List.of(prefix + "+/status", prefix + "+/state", prefix + "+/event"));
    }

    /** Waits until everyone who is there has been heard. */
    public Operator gather() {
        for (long until = System.nanoTime() + GATHER_NANOS; System.nanoTime() < until; ) {
            LockSupport.parkNanos(until - System.nanoTime());
        }
        return this;
    }

    private void receive(String topic, byte[] payload, boolean retained) {
        List<String> levels = List.of(topic.split("/", -1));
        Name name = new Name(Topics.unescape(levels.get(1)), Topics.unescape(levels.get(2)));
        if (levels.get(3).equals("status")) {
            online.compute(
                    name,
                    (key, old) ->
                            payload.length == 0 ? null : Boolean.valueOf(new String(payload, UTF_8).equals("online")));
        } else if (levels.get(3).equals("state")) {
            states.put(name, Json.tree(payload));
        } else {
            events.offer(new News(name, Json.tree(payload)));
        }
    }

    /** Every robot that the broker knows of, and whether it is online. */
    public Map<Name, Boolean> robots() {
        return new TreeMap<>(online);
    }

    public boolean isOnline(Name robot) {
        return online.getOrDefault(robot, false) && !session.loss().isDone();
    }

    public Optional<JsonNode> state(Name robot) {
        return Optional.ofNullable(states.get(robot));
    }

    public Optional<News> nextEvent(double seconds) throws InterruptedException {
        return Optional.ofNullable(events.poll((long) (seconds * 1e3), TimeUnit.MILLISECONDS));
    }

    public void command(Name robot, String command, byte[] payload) {
        session.deliver(robot.topic("cmd/" + command), payload, Link.Delivery.SURE);
    }

    /** Adds or replaces a live obstacle; an empty shape removes it. */
    public void setObstacle(String site, String name, byte[] shape) {
        session.deliver(new Topics(site).obstacle(name), shape, Link.Delivery.KEPT);
    }

    /** Removes all that a robot has left on the broker, which also drops its claim at every peer. */
    public void forget(Name robot) {
        Topics.RETAINED.forEach(subject -> session.deliver(robot.topic(subject), new byte[0], Link.Delivery.KEPT));
    }

    @Override
    public void close() {
        session.close();
    }
}
