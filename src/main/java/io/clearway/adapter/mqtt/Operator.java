package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.clearway.core.input.Json;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.SurveyMessage;
import io.clearway.robot.protocol.Topics;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A person's connection to a fleet, for the commands that look and give orders. */
public final class Operator implements AutoCloseable {
    /** Retained messages come at once; a robot's state comes ten times a second. */
    private static final double GATHER_SECONDS = 0.4;

    private static final double ANSWER_SECONDS = 3;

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
    private final Map<Name, Boolean> online = new ConcurrentSkipListMap<>();
    private final Set<Name> statusEchoes = ConcurrentHashMap.newKeySet();
    /** Not parsed on arrival: on a slow board, loading the parser would hold up every message for seconds. */
    private final Map<Name, byte[]> states = new ConcurrentHashMap<>();

    private final Map<Name, byte[]> surveys = new ConcurrentHashMap<>();
    private final BlockingQueue<News> events = new LinkedBlockingQueue<>(1000);

    /** Connects and learns who is there: at one site, or at all. */
    public Operator(Broker broker, Optional<String> site) {
        session = new Session(broker, Session.Client.visitor(), this::receive);
        String prefix = site.map(name -> new Topics(name).prefix()).orElse("clearway/+/");
        session.subscribe(List.of(prefix + "+/status", prefix + "+/state", prefix + "+/event"));
    }

    /** Waits until everyone who is there has been heard. */
    public Operator gather() {
        listenBriefly();
        await(
                () -> online.entrySet().stream()
                        .allMatch(robot -> !robot.getValue() || states.containsKey(robot.getKey())),
                ANSWER_SECONDS);
        return this;
    }

    /** Waits for the retained messages, but not for robots that are silent. */
    public void listenBriefly() {
        await(() -> false, GATHER_SECONDS);
    }

    private static boolean await(BooleanSupplier condition, double seconds) {
        for (long until = System.nanoTime() + (long) (seconds * 1e9);
                !condition.getAsBoolean() && System.nanoTime() < until; ) {
            LockSupport.parkNanos(5_000_000);
        }
        return condition.getAsBoolean();
    }

    private void receive(String topic, byte[] payload, boolean retained) {
        List<String> levels = List.of(topic.split("/", -1));
        Name name = new Name(Topics.unescape(levels.get(1)), Topics.unescape(levels.get(2)));
        if (levels.get(3).equals("status")) {
            online.compute(
                    name,
                    (key, old) ->
                            payload.length == 0 ? null : Boolean.valueOf(new String(payload, UTF_8).equals("online")));
            if (!retained) {
                statusEchoes.add(name);
            }
        } else if (levels.get(3).equals("state")) {
            states.put(name, payload);
            online.putIfAbsent(name, true);
        } else if (levels.get(3).equals(SurveyMessage.SUBJECT)) {
            surveys.put(name, payload);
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
        return Optional.ofNullable(states.get(robot)).map(payload -> Json.tree(Json.oneLine(payload)));
    }

    /** The last map that a robot made, if the broker has one. */
    public Optional<byte[]> survey(Name robot) {
        session.subscribe(List.of(robot.topic(SurveyMessage.SUBJECT)));
        await(() -> surveys.containsKey(robot), ANSWER_SECONDS);
        return Optional.ofNullable(surveys.get(robot));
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

    /** Says what the broker would have said of a robot that died: its peers go on, around its claim. */
    public void declareOffline(Name robot) {
        session.deliver(robot.topic("status"), "offline".getBytes(UTF_8), Link.Delivery.KEPT);
    }

    /** Whether a change to a robot's status comes back. A broker acknowledges even what its access rules drop. */
    public boolean statusChanged(Name robot) {
        return await(() -> statusEchoes.contains(robot), ANSWER_SECONDS);
    }

    @Override
    public void close() {
        session.close();
    }
}
