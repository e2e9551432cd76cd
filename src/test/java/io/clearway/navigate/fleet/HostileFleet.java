package io.clearway.navigate.fleet;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Polygon;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Members that fight over a few cells through a broker that keeps only its stated promises. Messages are lost, doubled
 * and shuffled; robots join late, are thrown out without noticing, crash and restart.
 */
final class HostileFleet {
    private static final List<Polygon> CELLS = IntStream.range(0, 4)
            .mapToObj(i -> (Polygon) Fixtures.box(2 * i, 0, 1, 1, 0))
            .toList();

    private static final class Node {
        final String id;
        final int priority;
        Member member;
        boolean online;
        /** On its way to the broker, in order. */
        final Deque<Runnable> uplink = new ArrayDeque<>();
        /** Presence and roll calls on their way back, in order. */
        final Deque<Runnable> notices = new ArrayDeque<>();
        /** Messages on their way back, in any order, and even from an earlier connection. */
        final List<PeerMessage> bag = new ArrayList<>();
        /** Where a crashed robot may be standing. */
        final Set<Polygon> wreck = new HashSet<>();

        Node(int priority) {
            this.priority = priority;
            id = "r" + priority;
        }

        Stream<Polygon> ground() {
            return Stream.concat(
                            wreck.stream(),
                            member == null
                                    ? Stream.of()
                                    : member.ledger.announced().stream()
                                            .filter(claim -> claim.kind() == Claim.Kind.HELD)
                                            .map(Claim::region))
                    .distinct();
        }
    }

    private final Random random;
    private final Ledger.AckRule rule;
    private final List<Node> nodes;
    private final Map<String, PeerMessage> retained = new TreeMap<>();
    private final Map<String, Boolean> statuses = new TreeMap<>();
    private double now;
    int grants;
    int grantsPastTheDead;

    HostileFleet(long seed, Ledger.AckRule rule) {
        random = Fixtures.random(seed);
        this.rule = rule;
        nodes = IntStream.range(0, random.nextInt(2, 5)).mapToObj(Node::new).toList();
    }

    /** Returns whether two robots ever had the same ground. */
    boolean overlaps(int steps) {
        double loss = random.nextDouble(0.5);
        double trouble = random.nextDouble(0.012);
        for (int step = 0; step < steps; step++) {
            now += 0.01;
            Node node = nodes.get(random.nextInt(nodes.size()));
            if (node.member == null) {
                if (random.nextInt(40) == 0) {
                    node.member = new Member(
                            new Identity(node.id, random.nextInt(1 << 30), "map", node.priority, Fixtures.ROVER_BODY),
                            warning -> {},
                            rule);
                }
            } else if (random.nextDouble() < trouble) {
                disturb(node);
            } else {
                act(node, loss);
            }
            List<Polygon> ground = nodes.stream().flatMap(Node::ground).toList();
            if (Set.copyOf(ground).size() < ground.size()) {
                return true;
            }
        }
        return false;
    }

    private void disturb(Node node) {
        setOnline(node, false);
        if (random.nextBoolean()) {
            node.wreck.addAll(node.ground().toList());
            node.member = null;
            node.notices.clear();
        }
    }

    private void act(Node node, double loss) {
        switch (random.nextInt(10)) {
            case 0 -> claimOrRelease(node);
            case 1, 2 -> speak(node, loss);
            case 3, 4 -> Optional.ofNullable(node.uplink.poll()).ifPresent(Runnable::run);
            case 5 -> Optional.ofNullable(node.notices.poll()).ifPresent(Runnable::run);
            case 6 -> {
                if (!node.online && random.nextInt(4) == 0) {
                    node.notices.clear();
                    node.member.setConnected(false);
                    setOnline(node, true);
                    node.member.setConnected(true);
                }
            }
            default -> {
                for (int i = 0; i < 2 && !node.bag.isEmpty(); i++) {
                    int pick = random.nextInt(node.bag.size());
                    PeerMessage message = random.nextInt(5) == 0 ? node.bag.get(pick) : node.bag.remove(pick);
                    if (random.nextDouble() >= loss) {
                        node.member.hear(message, now);
                    }
                }
            }
        }
        long before = node.ground().count();
        node.member.settle(now);
        if (node.ground().count() > before) {
            grants++;
            grantsPastTheDead += node.member.peers().stream().anyMatch(Peer::excused) ? 1 : 0;
        }
    }

    private void claimOrRelease(Node node) {
        Ledger ledger = node.member.ledger;
        if (!node.wreck.isEmpty()) {
            // A restarted robot finds itself somewhere on its old ground, and can leave once it holds that again.
            Polygon here = node.wreck.stream()
                    .min(Comparator.comparingDouble(cell -> cell.x(0)))
                    .orElseThrow();
            if (ledger.active().isEmpty()) {
                node.wreck.retainAll(Set.of(here));
                node.member.ask(here, Claim.Kind.STANDING);
            } else if (ledger.active().get(0).kind() == Claim.Kind.HELD) {
                node.wreck.clear();
            }
        } else if (ledger.active().size() < 2) {
            // Asking without looking first is more than a real robot does.
            node.member.ask(CELLS.get(random.nextInt(CELLS.size())), Claim.Kind.PENDING);
        } else if (random.nextInt(3) == 0) {
            ledger.release(ledger.version());
            ledger.giveUp(ledger.active().get(random.nextInt(2)));
        }
    }

    private void speak(Node node, double loss) {
        Member member = node.member;
        member.rollCallDue(now)
                .filter(call -> node.online)
                .ifPresent(call -> node.uplink.add(() -> {
                    List<PeerMessage> messages = List.copyOf(retained.values());
                    Map<String, Boolean> presence = new TreeMap<>(statuses);
                    node.notices.add(() -> {
                        presence.forEach(member::setOnline);
                        messages.forEach(message -> member.hear(message, now));
                        member.rollCallDone(call);
                    });
                }));
        member.compose(Intent.UNKNOWN, now)
                .filter(message -> node.online && random.nextDouble() >= loss)
                .ifPresent(message -> node.uplink.add(() -> {
                    retained.put(node.id, message);
                    nodes.stream().filter(other -> other.online).forEach(other -> other.bag.add(message));
                }));
    }

    private void setOnline(Node node, boolean online) {
        node.online = online;
        node.uplink.clear();
        statuses.put(node.id, online);
        nodes.stream()
                .filter(other -> other.online)
                .forEach(other -> other.notices.add(() -> other.member.setOnline(node.id, online)));
    }
}
