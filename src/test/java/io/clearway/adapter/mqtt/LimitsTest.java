package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.robot.protocol.Topics;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What brokers limit: the size of a message, the length of a string, and the characters of ids and names. */
class LimitsTest {
    @Test
    void aSizeLimitIsFoundAndIsForgottenOnceTheBrokerRaisesIt() {
        SizeLimit limit = new SizeLimit();
        assertThat(limit.admits(9000)).isTrue();
        limit.measure(size -> size <= 4000);
        assertThat(limit.admits(3980)).isTrue();
        assertThat(limit.admits(4001)).isFalse();
        limit.measure(size -> true);
        assertThat(limit.admits(9000)).isTrue();
    }

    @Test
    void oneHangUpIsNoLimit() {
        SizeLimit limit = new SizeLimit();
        AtomicInteger trials = new AtomicInteger();
        limit.admits(9000);
        limit.measure(size -> trials.incrementAndGet() > 1);
        assertThat(limit.admits(9000)).isTrue();
    }

    @Test
    void theLongestOddTopicsStillFitAndStayApart() {
        String one = Masks.ofWire(("🚪".repeat(16_383) + "a").getBytes(UTF_8));
        String other = Masks.ofWire(("🚪".repeat(16_383) + "b").getBytes(UTF_8));
        assertThat(one).isNotEqualTo(other);
        assertThat(one.getBytes(UTF_8).length).isLessThanOrEqualTo(65_535);
    }

    @Test
    void aRobotsIdIsLastingPlainAndOfTheSameFormAsAVisitors() {
        String id = Session.Client.idFor("clearway/a/b+#🤖/");
        assertThat(id)
                .matches("clearway[0-9a-f]{15}")
                .isEqualTo(Session.Client.idFor("clearway/a/b+#🤖/"))
                .isNotEqualTo(Session.Client.idFor("clearway/a/c+#🤖/"));
        assertThat(Session.Client.visitor().id()).matches("clearway[0-9a-f]{15}");
    }

    @Test
    void aNameThatABrokerWouldHangUpOnIsRefused() {
        assertThat(Topics.checkName("🤖")).isEqualTo("🤖");
        for (int c : new int[] {0xD83D, 0xDC80, 0xFDD0, 0xFFFF, 0x1FFFE, 0x85}) {
            assertThatThrownBy(() -> Topics.checkName("a" + Character.toString(c)))
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }
}
