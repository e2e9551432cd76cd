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
import java.util.TreeSet;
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
                true,
                Optional.empty(),
                Intent.UNKNOWN);
    }

    private PeerMessage echo(double now) {
        PeerMessage message = member.compose(Intent.UNKNOWN, now).orElseThrow();
        member.hear(message, false, now);
        member.settle(now);
        return message;
    }

    private void join(PeerMessage... retained) {
        member.setConnected(true);
        int call = member.rollCallDue(0).orElseThrow();
        Stream.of(retained).forEach(message -> member.hear(message, true, 0));
        member.rollCallDone(call);
        echo(0);
        member.rollCallDone(member.rollCallDue(0).orElseThrow());
    }

    private void callRollOfTheDead(PeerMessage last) {
        int call = member.rollCallDue(3).orElseThrow();
        member.setOnline(last.sender().id(), false, true);
        member.hear(last, true, 3);
        member.rollCallDone(call);
    }

    private static PeerMessage future(String claims) {
        return Wire.decode(
                ("{\"v\": 2, \"robot\": \"future\", \"seq\": 4, \"claims\": " + claims + "}").getBytes(UTF_8));
    }

    private List<Polygon> heldAfterAskingForBoth() {
        member.ask(HERE, Claim.Kind.PENDING);
        member.ask(THERE, Claim.Kind.PENDING);
        echo(3);
        return member.ledger.active().stream()
                .filter(claim -> claim.kind() == Claim.Kind.HELD)
                .map(Claim::region)
                .toList();
    }

    @Test
    void aRobotThatIsOnlineButUnheardIsWaitedForAndNamed() {
        join();
        member.setOnline("shy", true, false);
        assertThat(heldAfterAskingForBoth()).isEmpty();
        assertThat(member.silence(3)).isEmpty();
        assertThat(member.silence(6).orElseThrow()).contains("it is not known where 'shy' stands");
        assertThat(member.clear("shy", 6)).isTrue();
        assertThat(heldAfterAskingForBoth()).contains(HERE, THERE);
    }

    @Test
    void theClaimsOfAnotherVersionStaySolid() {
        join();
        PeerMessage last = future("[{\"points\": [[0, 0]], \"radius\": 0.2, \"kind\": \"new\"}]");
        member.hear(last, false, 0);
        member.setOnline("future", false, false);
        callRollOfTheDead(last);
        callRollOfTheDead(last);
        assertThat(heldAfterAskingForBoth()).containsExactly(THERE);
    }

    @Test
    void noGroundIsFreeBesideClaimsThatCannotBeRead() {
        join();
        PeerMessage last = future("[{\"disc\": 1}]");
        member.hear(last, false, 0);
        member.setOnline("future", false, false);
        callRollOfTheDead(last);
        callRollOfTheDead(last);
        assertThat(heldAfterAskingForBoth()).isEmpty();
    }

    @Test
    void anOfflineRobotThatTheBrokerHasForgottenStaysExcused() {
        PeerMessage dead = from("dead", "map", 1, PeerMessage.Membership.MEMBER, new Claim(HERE, 1, Claim.Kind.HELD));
        join(dead);
        member.setOnline("dead", false, false);
        callRollOfTheDead(dead);
        callRollOfTheDead(dead);
        member.setConnected(false);
        join();
        assertThat(heldAfterAskingForBoth()).containsExactly(THERE);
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
        PeerMessage refused = from("new", "other", 1, PeerMessage.Membership.REFUSED);
        member.hear(refused, false, 0);
        int call = member.rollCallDue(0).orElseThrow();
        member.hear(refused, true, 0);
        member.rollCallDone(call);
        member.ask(HERE, Claim.Kind.PENDING);
        assertThat(echo(0).acks()).isEmpty();
        assertThat(member.ledger.active()).extracting(Claim::kind).containsExactly(Claim.Kind.HELD);
        assertThat(warnings).singleElement().asString().contains("another map");
    }

    @Test
    void anotherProtocolVersionIsRefused() {
        join(future("\"anything\""));
        assertThat(member.refusal().orElseThrow()).contains("'future' speaks protocol version 2");
    }

    @Test
    void aSecondRobotWithThisIdIsNoticed() {
        join();
        member.hear(from("me", "map", 50, PeerMessage.Membership.MEMBER), false, 1);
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
        PeerMessage dead = from("dead", "map", 1, PeerMessage.Membership.MEMBER, new Claim(HERE, 1, Claim.Kind.HELD));
        join(dead);
        assertThat(member.clear("dead", 1)).isFalse();
        member.ask(THERE, Claim.Kind.PENDING);
        echo(0);
        assertThat(member.silence(3)).contains("'dead' does not answer");
        member.setOnline("dead", false, false);
        callRollOfTheDead(dead);
        assertThat(member.silence(3)).isPresent();
        callRollOfTheDead(dead);
        assertThat(member.silence(3)).isEmpty();
        member.ask(HERE, Claim.Kind.PENDING);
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
                true,
                Optional.of(new PeerMessage.Scope(THERE.grown(1), 4, new TreeSet<>(List.of("a", "b")), 8)),
                new Intent(
                        Intent.Stance.MOVING,
                        0.01,
                        poses,
                        poses,
                        Optional.of(Pose.ORIGIN),
                        poses.poses(),
                        2,
                        Optional.of(new Intent.Plan(3, 1.5, true))));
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
                true,
                Optional.empty(),
                Intent.UNKNOWN);
        join(peer, from("me", "map", 50, PeerMessage.Membership.MEMBER, new Claim(THERE, 7, Claim.Kind.HELD)));
        assertThat(echo(0).claims()).extracting(Claim::region).containsExactly(THERE);
    }
}
