package io.clearway.navigate.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClaimProtocolTest {
    private static final int SCHEDULES = 2000;
    private static final int STEPS = 2500;

    @Test
    void heldClaimsNeverOverlapUnderHostileSchedules() {
        int grants = 0;
        int grantsPastTheDead = 0;
        for (long seed = 0; seed < SCHEDULES; seed++) {
            HostileFleet fleet = new HostileFleet(seed, Ledger.AckRule.REQUIRED);
            assertThat(fleet.overlaps(STEPS)).as("seed %d", seed).isFalse();
            grants += fleet.grants;
            grantsPastTheDead += fleet.grantsPastTheDead;
        }
        // A protocol that granted nothing would pass too.
        assertThat(grants).isGreaterThan(5 * SCHEDULES);
        assertThat(grantsPastTheDead).isGreaterThan(SCHEDULES / 10);
    }

    @Test
    void theyDoOverlapWithoutTheAcknowledgementRule() {
        assertThat(IntStream.range(0, SCHEDULES)
                        .anyMatch(seed -> new HostileFleet(seed, (peer, self, since) -> true).overlaps(STEPS)))
                .isTrue();
    }
}
