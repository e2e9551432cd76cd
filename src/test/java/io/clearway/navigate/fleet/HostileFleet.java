package io.clearway.navigate.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Shapes;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Members that fight over a few cells through a {@link HostileBroker}. They join late, are thrown out without noticing,
 * crash, and restart, at times with another map.
 */
final class HostileFleet {
    private static final int CELL_COUNT = 3;
    private static final List<Polygon> CELLS = IntStream.range(0, CELL_COUNT)
            .mapToObj(i -> Shapes.circle(2 * i, 0, 0.5))
            .toList();
    /** The zone from cell i / CELL_COUNT to cell i % CELL_COUNT. */
    private static final List<Polygon> ZONES = IntStream.range(0, CELL_COUNT * CELL_COUNT)
            .mapToObj(i -> Shapes.around(List.of(CELLS.get(i / CELL_COUNT), CELLS.get(i % CELL_COUNT)), 0.1))
            .toList();

    /** What the first robot is, beside others of this release. */
    enum Mix {
        ALIKE,
        /** It has no zone and waits for no stranger, as in release 0.1.0, whose proof needs replays that lose nothing. */
        OLDER,
        /** It is restarted now and then with another protocol version, whose claims can be read or not. */
        OTHER_VERSION
    }

    private final class Node implements HostileBroker.Client {
        final String id;
        final int priority;
        final boolean older;
        /** The cells that it may be on: those it has held, until it is known to have left them. */
        final BitSet ground = new BitSet();

        @Nullable
        Member member;

        HostileBroker.@Nullable Connection connection;
        boolean lost;

        Node(int priority) {
            this.priority = priority;
            id = "r" + priority;
            older = priority == 0 && mix == Mix.OLDER;
        }

        Member member() {
            return Optional.ofNullable(member).orElseThrow();
        }

        @Override
        public void status(String robot, boolean online, boolean replayed) {
            member().setOnline(robot, online, replayed);
        }

        @Override
        public void message(PeerMessage message, boolean replayed) {
            boolean foreign = isOtherVersion(message.sender()) != isOtherVersion(member().identity());
            member().hear(foreign ? asOtherVersion(message) : older ? unscoped(message) : message, replayed, now);
        }

        @Override
        public void rollCallDone(int call) {
            member().rollCallDone(call);
        }
    }

    private final Random random;
    private final Set<Rule> rules;
    private final Mix mix;
    private final UnaryOperator<PeerMessage> reader;
    private final HostileBroker broker;
    private final List<Node> nodes;
    private final double replayLoss;
    private final double trouble;
    private final int downtime;
    private double now;
    int grants;
    int grantsPastTheDead;
    int grantsByZone;

    /** @param reader what becomes of a message of another version once it is decoded */
    HostileFleet(long seed, Set<Rule> rules, Mix mix, UnaryOperator<PeerMessage> reader) {
        random = Fixtures.random(seed);
        this.rules = rules;
        this.mix = mix;
        this.reader = reader;

        replayLoss = random.nextDouble(0.6);
        trouble = random.nextDouble(0.008);
        downtime = 1 << random.nextInt(2, 9);
        nodes = IntStream.range(0, random.nextInt(2, 4)).mapToObj(Node::new).toList();
        broker = new HostileBroker(random, nodes.stream().map(node -> node.id).toList(), random.nextDouble(0.4));
    }

    /** Returns whether two robots ever had the same ground. */
    boolean overlaps(int steps) {
        for (int step = 0; step < steps; step++) {
            now += 0.05;
            Node node = nodes.get(random.nextInt(nodes.size()));
            HostileBroker.Connection connection = node.connection;
            if (connection == null || (!connection.open && random.nextInt(downtime) == 0)) {
                if (connection != null || random.nextInt(downtime) == 0) {
                    connect(node);
                }
            } else if (random.nextDouble() < trouble) {
                disturb(node, connection);
            } else {
                act(node, connection);
            }
            for (Node other : nodes) {
                if (!other.equals(node) && other.ground.intersects(node.ground)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void connect(Node node) {
        if (node.member == null) {
            Set<Rule> kept = EnumSet.copyOf(rules);
            if (node.older) {
                kept.remove(Rule.NO_STRANGER);
            }
            String map = mix == Mix.ALIKE && random.nextInt(8) == 0 ? "another map" : "map";
            node.member = new Member(
                    new Identity(node.id, random.nextInt(1 << 30), map, node.priority, Fixtures.ROVER_BODY),
                    warning -> {},
                    kept);
        }
        node.member().setConnected(false);
        node.connection = broker.connect(node.id, node, node.older ? 0 : replayLoss);
        node.member().setConnected(true);
    }

    private void disturb(Node node, HostileBroker.Connection connection) {
        if (mix != Mix.OLDER && random.nextInt(10) == 0) {
            broker.discardRetained(node.id);
            return;
        }
        connection.drop();
        if (random.nextInt(3) == 0) {
            node.lost = !node.ground.isEmpty();
            node.member = null;
            node.connection = null;
        }
    }

    private void act(Node node, HostileBroker.Connection connection) {
        Member member = node.member();
        switch (random.nextInt(12)) {
            // A robot that is cut off soon stands still, on the ground that it has.
            case 0 -> {
                if (connection.open || random.nextInt(10) == 0) {
                    claimOrRelease(node, member);
                }
            }
            case 1, 2 -> {
                member.rollCallDue(now).ifPresent(connection::rollCall);
                member.compose(Intent.UNKNOWN, now)
                        .map(message -> node.older ? unscoped(message) : message)
                        .ifPresent(connection::publish);
            }
            default -> connection.stir();
        }
        member.settle(now);
        for (Claim claim : member.ledger.active()) {
            if (claim.kind() == Claim.Kind.HELD && !node.ground.get(CELLS.indexOf(claim.region()))) {
                node.ground.set(CELLS.indexOf(claim.region()));
                grants++;
                grantsPastTheDead += member.peers().stream().anyMatch(Peer::excused) ? 1 : 0;
                grantsByZone += member.peers().stream()
                                .anyMatch(peer -> peer.mustAcknowledge()
                                        && peer.message().acks().values().stream()
                                                .anyMatch(ack -> ack.session()
                                                                == member.identity()
                                                                        .session()
                                                        && ack.number() < claim.since()))
                        ? 1
                        : 0;
            }
        }
    }

    private void claimOrRelease(Node node, Member member) {
        Ledger ledger = member.ledger;
        List<Claim> active = ledger.active();
        if (node.lost) {
            // In time a restarted robot finds itself somewhere on its old ground, and can leave once it holds that
            // again.
            if (active.isEmpty() && random.nextInt(10) == 0) {
                int here = node.ground.nextSetBit(0);
                node.ground.clear(here + 1, CELL_COUNT);
                member.ask(CELLS.get(here), Claim.Kind.STANDING);
            }
            node.lost = active.isEmpty() || active.get(0).kind() != Claim.Kind.HELD;
            return;
        }
        switch (random.nextInt(6)) {
            case 0 -> member.setZone(ZONES.get(random.nextInt(ZONES.size())));
            case 1 -> {
                ledger.release(ledger.version());
                node.ground.clear();
                active.stream()
                        .filter(claim -> claim.kind() == Claim.Kind.HELD)
                        .forEach(claim -> node.ground.set(CELLS.indexOf(claim.region())));
            }
            case 2 -> active.stream().findFirst().ifPresent(ledger::giveUp);
            default -> {
                // Asking without looking first, and outside its zone, is more than a real robot does.
                if (active.size() < 2) {
                    member.ask(CELLS.get(random.nextInt(CELL_COUNT)), Claim.Kind.PENDING);
                }
            }
        }
    }

    private boolean isOtherVersion(Identity who) {
        return mix == Mix.OTHER_VERSION && who.priority() == 0 && who.session() % 2 == 0;
    }

    private PeerMessage asOtherVersion(PeerMessage message) {
        String text = new String(Wire.encode(message), UTF_8).replace("\"v\":1", "\"v\":2");
        boolean readable = message.sender().session() % 4 < 2;
        return reader.apply(Wire.decode((readable ? text : text.replace("points", "corners")).getBytes(UTF_8)));
    }

    private static PeerMessage unscoped(PeerMessage m) {
        return new PeerMessage(
                m.version(),
                m.sender(),
                m.number(),
                m.membership(),
                m.acks(),
                m.claims(),
                true,
                Optional.empty(),
                m.intent());
    }
}
