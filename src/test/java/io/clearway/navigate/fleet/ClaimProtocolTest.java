package io.clearway.navigate.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.navigate.fleet.HostileFleet.Mix;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ClaimProtocolTest {
    /** Multiplies the schedules, for a longer search by hand. */
    private static final int EFFORT = Integer.getInteger("clearway.effort", 1);

    private static final int STEPS = 3000;

    @ParameterizedTest
    @CsvSource({"ALIKE, 600", "OLDER, 200", "OTHER_VERSION, 40"})
    void heldClaimsNeverOverlapUnderHostileSchedules(Mix mix, int schedules) {
        int grants = 0;
        int grantsPastTheDead = 0;
        int grantsByZone = 0;
        for (long seed = 0; seed < (long) EFFORT * schedules; seed++) {
            HostileFleet fleet = new HostileFleet(seed, Rule.ALL, mix, UnaryOperator.identity());
            assertThat(fleet.overlaps(STEPS)).as("seed %d", seed).isFalse();
            grants += fleet.grants;
            grantsPastTheDead += fleet.grantsPastTheDead;
            grantsByZone += fleet.grantsByZone;
        }
        // A protocol that granted nothing would pass too.
        assertThat(grants).isGreaterThan(schedules / 2);
        if (mix == Mix.ALIKE) {
            assertThat(grantsPastTheDead).isGreaterThan(schedules / 40);
            assertThat(grantsByZone).isGreaterThan(schedules / 40);
        }
    }

    /** {@link RareSchedulesTest} shows the need for the other rules. */
    @ParameterizedTest
    @EnumSource(
            value = Rule.class,
            mode = EnumSource.Mode.EXCLUDE,
            names = {"ECHO", "OFFLINE_FIRST", "LAST_WORD", "LAPSE", "NEW_RUN", "REFUSAL_CONFIRMED"})
    void theyDoOverlapWithoutAnyOneRule(Rule rule) {
        Set<Rule> others = EnumSet.complementOf(EnumSet.of(rule));
        assertThat(overlap(others, rule == Rule.ANNOUNCEMENT ? Mix.OLDER : Mix.ALIKE, UnaryOperator.identity()))
                .isTrue();
    }

    @Test
    void theyDoOverlapIfAnotherVersionLosesItsClaims() {
        assertThat(overlap(
                        Rule.ALL,
                        Mix.OTHER_VERSION,
                        m -> new PeerMessage(
                                m.version(),
                                m.sender(),
                                m.number(),
                                m.membership(),
                                m.acks(),
                                List.of(),
                                true,
                                m.scope(),
                                m.intent())))
                .isTrue();
    }

    private static boolean overlap(Set<Rule> rules, Mix mix, UnaryOperator<PeerMessage> reader) {
        return IntStream.range(0, EFFORT * 2000)
                .anyMatch(seed -> new HostileFleet(seed, rules, mix, reader).overlaps(STEPS));
    }
}
