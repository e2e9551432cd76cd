package io.clearway.navigate.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemberTest {
    private static final Polygon HERE = (Polygon) Fixtures.box(0, 0, 1, 1, 0);
    private static final Polygon THERE = (Polygon) Fixtures.box(5, 0, 1, 1, 0);

    private final List<String> warnings = new ArrayList<>();
    private final Member member = new Member(new Identity("me", 1, "map", 0, Fixtures.ROVER_BODY), warnings::add);

    private static PeerMessage from(
            String id, String map, long number, PeerMessage.Membership membership, Claim... claims) {
        return new PeerMessage(
                PeerMessage.VERSION,
                new Identity(id, 2, map, 1, Fixtures.ROVER_BODY),
                number,
                membership,
                Map.of(),
                List.of(claims),
                Intent.UNKNOWN);
    }

    private PeerMessage echo(double now) {
        PeerMessage message = member.compose(Intent.UNKNOWN, now).orElseThrow();
        member.hear(message, now);
        member.settle(now);
        return message;
    }

    private void join(PeerMessage... retained) {
        member.setConnected(true);
        int call = member.rollCallDue(0).orElseThrow();
        Stream.of(retained).forEach(message -> member.hear(message, 0));
        member.rollCallDone(call);
        echo(0);
        member.rollCallDone(member.rollCallDue(0).orElseThrow());
    }

    @Test
    void aNewcomerWithAnotherMapIsRefused() {
        join(from("old", "other", 1, PeerMessage.Membership.MEMBER));
        assertThat(member.refusal()).contains("'old' has another map than 'me'; give all robots the same world");
        assertThat(echo(1).membership()).isEqualTo(PeerMessage.Membership.REFUSED);
    }

    @Test
    void aRefusedNewcomerDoesNotHoldUpTheFleet() {
        join();
        member.hear(from("new", "other", 1, PeerMessage.Membership.REFUSED), 0);
        member.ask(HERE, Claim.Kind.PENDING);
        assertThat(echo(0).acks()).isEmpty();
        assertThat(member.ledger.active()).extracting(Claim::kind).containsExactly(Claim.Kind.HELD);
        assertThat(warnings).singleElement().asString().contains("another map");
    }

    @Test
    void anotherProtocolVersionIsRefused() {
        join(Wire.decode("{\"v\": 2, \"robot\": \"future\", \"seq\": 4, \"claims\": \"anything\"}".getBytes(UTF_8)));
        assertThat(member.refusal().orElseThrow()).contains("'future' speaks protocol version 2");
    }

    @Test
    void aSecondRobotWithThisIdIsNoticed() {
        join();
        member.hear(from("me", "map", 50, PeerMessage.Membership.MEMBER), 1);
        assertThat(member.refusal().orElseThrow()).contains("another running robot has the id 'me'");
    }

    @Test
    void afterARestartTheOldClaimsStandUntilTheRobotKnowsWhereItIs() {
        join(from("me", "map", 50, PeerMessage.Membership.MEMBER, new Claim(THERE, 7, Claim.Kind.HELD)));
        assertThat(echo(0).claims()).extracting(Claim::region).containsExactly(THERE);
        member.ask(HERE, Claim.Kind.STANDING);
        PeerMessage next = echo(0);
        assertThat(next.claims()).extracting(Claim::region).containsExactly(HERE);
        assertThat(next.number()).isGreaterThan(50);
    }

    @Test
    void aDeadRobotsClaimStaysSolidUntilItIsCleared() {
        join(from("dead", "map", 1, PeerMessage.Membership.MEMBER, new Claim(HERE, 1, Claim.Kind.HELD)));
        assertThat(member.clear("dead", 1)).isFalse();
        echo(3);
        assertThat(member.silence(3)).contains("'dead' does not answer");
        member.setOnline("dead", false);
        member.rollCallDone(member.rollCallDue(3).orElseThrow());
        member.ask(HERE, Claim.Kind.PENDING);
        member.ask(THERE, Claim.Kind.PENDING);
        echo(3);
        assertThat(member.ledger.active()).extracting(Claim::region).containsExactly(THERE);
        assertThat(member.clear("dead", 3)).isTrue();
        member.ask(HERE, Claim.Kind.PENDING);
        echo(3);
        assertThat(member.ledger.active()).extracting(Claim::kind).containsExactly(Claim.Kind.HELD, Claim.Kind.HELD);
    }

    @Test
    void aMessageSurvivesTheWire() {
        Timeline poses = new Timeline(0.1, List.of(new Pose(512000.1234, -2, 3)));
        PeerMessage sent = new PeerMessage(
                1,
                member.identity(),
                9,
                PeerMessage.Membership.MEMBER,
                Map.of("a\"b", new PeerMessage.Ack(5, 6)),
                List.of(new Claim(HERE.grown(0.02), 3, Claim.Kind.PENDING)),
                new Intent(Intent.Stance.MOVING, 0.01, poses, poses, Optional.of(Pose.ORIGIN), poses.poses(), 2));
        PeerMessage read = Wire.decode(Wire.encode(sent));
        assertThat(read).usingRecursiveComparison().isEqualTo(sent);
    }

    @Test
    void theOldClaimsStandAlsoIfAPeersAcknowledgementIsReplayedFirst() {
        PeerMessage peer = new PeerMessage(
                PeerMessage.VERSION,
                new Identity("a", 3, "map", 1, Fixtures.ROVER_BODY),
                9,
                PeerMessage.Membership.MEMBER,
                Map.of("me", new PeerMessage.Ack(2, 50)),
                List.of(),
                Intent.UNKNOWN);
        join(peer, from("me", "map", 50, PeerMessage.Membership.MEMBER, new Claim(THERE, 7, Claim.Kind.HELD)));
        assertThat(echo(0).claims()).extracting(Claim::region).containsExactly(THERE);
    }
}
