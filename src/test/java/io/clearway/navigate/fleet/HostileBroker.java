package io.clearway.navigate.fleet;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/**
 * A broker that keeps only the promises that docs/fleet.md lists. Messages are lost, doubled and shuffled, replayed ones
 * are lost too, and a retained one may be thrown away. Statuses keep their order only within a topic. A replay reads
 * each topic at a moment of its own, in any order, and is overtaken by live messages or overtakes them.
 */
final class HostileBroker {
    /** One robot's end of a connection. */
    interface Client {
        void status(String robot, boolean online, boolean replayed);

        void message(PeerMessage message, boolean replayed);

        void rollCallDone(int call);
    }

    /** The lanes of one connection. What is on its way to the robot may still arrive after the broker has hung up. */
    final class Connection {
        private final String id;
        private final Client client;
        private final double replayLoss;
        private final Deque<Runnable> publications = new ArrayDeque<>();
        private final Deque<Runnable> subscriptions = new ArrayDeque<>();
        private final Deque<Runnable> toRead = new ArrayDeque<>();
        private final Deque<Runnable> replays = new ArrayDeque<>();
        private final Map<String, Deque<Boolean>> liveStatuses = new TreeMap<>();
        private final List<PeerMessage> liveMessages = new ArrayList<>();
        /** How readily each lane moves: some crawl, so that rare orders come up. */
        private final double[] paces =
                random.doubles(6).map(draw -> draw < 0.08 ? 0.05 : 1).toArray();

        /** The robots whose live messages and statuses are held back for now. */
        private final Set<String> heldBack = new HashSet<>();

        private boolean subscribed;
        boolean open = true;

        private Connection(String id, Client client, double replayLoss) {
            this.id = id;
            this.client = client;
            this.replayLoss = replayLoss;
            holdBackSome();
        }

        void publish(PeerMessage message) {
            if (open && random.nextDouble() >= loss) {
                publications.add(() -> {
                    retained.put(id, message);
                    connections.stream().filter(to -> to.subscribed).forEach(to -> to.liveMessages.add(message));
                });
            }
        }

        void rollCall(int call) {
            subscriptions.add(() -> {
                subscribed = true;
                List<Runnable> reads = new ArrayList<>();
                for (String robot : statuses.keySet()) {
                    reads.add(() -> {
                        boolean online = statuses.getOrDefault(robot, false);
                        replays.add(() -> client.status(robot, online, true));
                    });
                    reads.add(() -> Optional.ofNullable(retained.get(robot))
                            .filter(any -> random.nextDouble() >= replayLoss)
                            .ifPresent(message -> replays.add(() -> client.message(message, true))));
                }
                Collections.shuffle(reads, random);
                toRead.addAll(reads);
                toRead.add(() -> replays.add(() -> client.rollCallDone(call)));
            });
        }

        /** Moves one lane on, or none. */
        void stir() {
            if (random.nextInt(200) == 0) {
                holdBackSome();
            }
            int lane = random.nextInt(paces.length);
            if (random.nextDouble() >= paces[lane]) {
                return;
            }
            switch (lane) {
                case 0 -> run(publications, open ? 2 : 0);
                case 1 -> run(subscriptions, open ? 1 : 0);
                case 2 -> run(toRead, open ? 1 + random.nextInt(6) : 0);
                case 3 -> run(replays, 1 + random.nextInt(6));
                case 4 ->
                    liveStatuses.forEach((robot, queue) -> {
                        if (!queue.isEmpty() && !heldBack.contains(robot) && random.nextBoolean()) {
                            client.status(robot, queue.remove(), false);
                        }
                    });
                default -> deliverMessages();
            }
        }

        private void holdBackSome() {
            heldBack.clear();
            robots.stream()
                    .filter(robot -> !robot.equals(id) && random.nextInt(3) == 0)
                    .forEach(heldBack::add);
        }

        private void deliverMessages() {
            for (int i = 0; i < 4 && !liveMessages.isEmpty(); i++) {
                // The newest come first as a rule, so that a backlog does not hide every echo.
                int pick = liveMessages.size()
                        - 1
                        - random.nextInt(1 + random.nextInt(Math.min(liveMessages.size(), i == 0 ? 1000 : 6)));
                if (heldBack.contains(liveMessages.get(pick).sender().id())) {
                    continue;
                }
                PeerMessage message = random.nextInt(5) == 0 ? liveMessages.get(pick) : liveMessages.remove(pick);
                if (random.nextDouble() >= loss) {
                    client.message(message, false);
                }
            }
        }

        /** The broker ends the connection, and publishes its will. */
        void drop() {
            if (open) {
                open = false;
                connections.remove(this);
                setStatus(id, false);
            }
        }
    }

    private final Random random;
    private final List<String> robots;
    private final double loss;
    private final List<Connection> connections = new ArrayList<>();
    private final Map<String, PeerMessage> retained = new TreeMap<>();
    private final Map<String, Boolean> statuses = new TreeMap<>();

    HostileBroker(Random random, List<String> robots, double loss) {
        this.robots = robots;
        this.random = random;
        this.loss = loss;
    }

    /** As a robot's link does, it reads the robot's own status, and then waits until the broker has its "online". */
    Connection connect(String id, Client client, double replayLoss) {
        Optional.ofNullable(statuses.get(id)).ifPresent(online -> client.status(id, online, true));
        setStatus(id, true);
        Connection connection = new Connection(id, client, replayLoss);
        connections.add(connection);
        return connection;
    }

    /** MQTT lets a broker do this with a message of QoS 0. */
    void discardRetained(String id) {
        retained.remove(id);
    }

    private void setStatus(String id, boolean online) {
        statuses.put(id, online);
        connections.stream()
                .filter(to -> to.subscribed)
                .forEach(to -> to.liveStatuses
                        .computeIfAbsent(id, topic -> new ArrayDeque<>())
                        .add(online));
    }

    private static void run(Deque<Runnable> lane, int most) {
        for (int i = 0; i < most && !lane.isEmpty(); i++) {
            lane.remove().run();
        }
    }
}
