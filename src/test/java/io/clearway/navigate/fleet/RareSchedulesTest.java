package io.clearway.navigate.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Shapes;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Schedules that the hostile broker allows, but hits upon too seldom for a quick test. Each needs one rule. */
class RareSchedulesTest {
    private static final Polygon CELL = Shapes.circle(0, 0, 0.5);
    private static final Polygon ELSEWHERE = Shapes.circle(9, 0, 0.5);

    private double now;

    private static void assertNeeds(Rule rule, Predicate<Set<Rule>> bothHoldTheCell) {
        assertThat(bothHoldTheCell.test(EnumSet.complementOf(EnumSet.of(rule)))).isTrue();
        assertThat(bothHoldTheCell.test(Rule.ALL)).isFalse();
    }

    private static Member member(String id, long session, Set<Rule> rules) {
        return new Member(new Identity(id, session, "map", 0, Fixtures.ROVER_BODY), warning -> {}, rules);
    }

    /** Publishes a message, which is echoed and reaches these peers. */
    private PeerMessage speak(Member member, Member... hearers) {
        PeerMessage message = member.compose(Intent.UNKNOWN, now).orElseThrow();
        member.hear(message, false, now);
        member.settle(now);
        List.of(hearers).forEach(hearer -> hearer.hear(message, false, now));
        return message;
    }

    private void callRoll(Member member, Runnable replay) {
        now += 10;
        member.rollCallDue(now).ifPresent(call -> {
            replay.run();
            member.rollCallDone(call);
        });
    }

    /** Joins, and goes on calling the roll for as long as that can settle anything. */
    private void join(Member member, Runnable replay) {
        member.setConnected(true);
        callRoll(member, replay);
        speak(member);
        for (int i = 0; i < 3; i++) {
            callRoll(member, replay);
        }
    }

    private Runnable replayOfTheDead(Member reader, PeerMessage last) {
        return () -> {
            reader.setOnline(last.sender().id(), false, true);
            reader.hear(last, true, now);
        };
    }

    private static boolean holdsTheCell(Member member) {
        return member.ledger.active().stream()
                .anyMatch(claim ->
                        claim.kind() == Claim.Kind.HELD && claim.region().equals(CELL));
    }

    private boolean takesTheCell(Member member) {
        member.ask(CELL, Claim.Kind.PENDING);
        speak(member);
        return holdsTheCell(member);
    }

    @Test
    void aRobotTakesGroundAfterTheBrokerHasHungUp() {
        assertNeeds(Rule.ECHO, rules -> {
            Member a = member("a", 1, rules);
            Member b = member("b", 2, rules);
            join(a, () -> {});
            PeerMessage last = speak(a);
            a.ask(CELL, Claim.Kind.PENDING);
            a.compose(Intent.UNKNOWN, now);
            a.settle(now);
            join(b, replayOfTheDead(b, last));
            assertThat(takesTheCell(b)).isTrue();
            return holdsTheCell(a);
        });
    }

    @Test
    void aRobotTakesGroundAndDiesBetweenTheReadingOfItsMessageAndOfItsStatus() {
        assertNeeds(Rule.OFFLINE_FIRST, rules -> {
            Member a = member("a", 1, rules);
            Member b = member("b", 2, rules);
            join(a, () -> {});
            PeerMessage before = speak(a);
            b.setConnected(true);
            callRoll(b, () -> b.hear(before, true, now));
            speak(b);
            callRoll(b, () -> {
                b.hear(before, true, now);
                assertThat(takesTheCell(a)).isTrue();
                b.setOnline("a", false, true);
            });
            return takesTheCell(b);
        });
    }

    /** While b is offline, a takes the cell and dies. Its last message is then lost on its way to b. */
    private boolean takesTheCellOnReturning(Set<Rule> rules, boolean excusedBefore) {
        Member a = member("a", 1, rules);
        Member b = member("b", 2, rules);
        join(a, () -> {});
        PeerMessage before = speak(a);
        join(b, excusedBefore ? replayOfTheDead(b, before) : () -> b.hear(before, true, now));
        PeerMessage last = speak(b);
        b.setConnected(false);
        join(a, replayOfTheDead(a, last));
        assertThat(takesTheCell(a)).isTrue();
        join(b, () -> b.setOnline("a", false, true));
        return takesTheCell(b);
    }

    @Test
    void aReturningRobotLosesTheReplayOfAPeerThatWasAlive() {
        assertNeeds(Rule.LAST_WORD, rules -> takesTheCellOnReturning(rules, false));
    }

    @Test
    void aReturningRobotLosesTheReplayOfAPeerThatItHadExcused() {
        assertNeeds(Rule.LAPSE, rules -> takesTheCellOnReturning(rules, true));
    }

    @Test
    void aLateMessageOfAnEndedRunOutnumbersThoseOfTheNewRun() {
        assertNeeds(Rule.NEW_RUN, rules -> {
            Member ended = member("a", 1, rules);
            Member b = member("b", 2, rules);
            join(ended, () -> {});
            join(b, () -> {});
            b.setZone(CELL.grown(1));
            speak(b, ended);
            ended.setZone(ELSEWHERE);
            for (int i = 0; i < 20; i++) {
                ended.compose(Intent.UNKNOWN, now);
            }
            b.setZone(CELL.grown(1));
            speak(b, ended);
            return takesTheNewRunsCell(b, speak(ended), rules);
        });
    }

    @Test
    void aLateMessageOfARefusedRunOutnumbersThoseOfTheNewRun() {
        assertNeeds(Rule.REFUSAL_CONFIRMED, rules -> {
            Member ended = member("a", 1, rules);
            Member b = member("b", 2, rules);
            join(ended, () -> {});
            join(b, () -> {});
            ended.refuse("another map");
            for (int i = 0; i < 20; i++) {
                ended.compose(Intent.UNKNOWN, now);
            }
            return takesTheNewRunsCell(b, speak(ended), rules);
        });
    }

    /** Robot a restarts and gets the cell, and only then does b hear the last message of its earlier run. */
    private boolean takesTheNewRunsCell(Member b, PeerMessage late, Set<Rule> rules) {
        Member a = member("a", 3, rules);
        join(a, () -> {});
        a.ask(CELL, Claim.Kind.PENDING);
        speak(a, b);
        speak(b, a);
        speak(a);
        assertThat(holdsTheCell(a)).isTrue();
        b.hear(late, false, now);
        return takesTheCell(b);
    }
}
