package io.clearway.adapter.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class TickCountsTest {
    private final TickCounts counts = new TickCounts(1000);

    private double left(double time, long count) {
        return counts.take(time, count, 0).orElseThrow().leftTicks();
    }

    @Test
    void countsStartAtZeroAndRunOnThroughAWrap() {
        assertThat(left(0, Integer.MAX_VALUE - 5)).isZero();
        assertThat(left(0.01, Integer.MIN_VALUE + 4)).isEqualTo(10);
        assertThat(counts.take(0.03, Integer.MIN_VALUE + 24, 0).orElseThrow().leftRate())
                .isCloseTo(1000, within(1e-6));
    }

    @Test
    void aDroppedDigitIsRefused() {
        left(0, 12_345);
        assertThat(counts.take(0.01, 1235, 0)).isEmpty();
        assertThat(left(0.02, 12_365)).isEqualTo(20);
    }

    @Test
    void aCounterThatJumpsOrABoardThatRestartsDoesNotMoveTheRobot() {
        left(0, 5000);
        assertThat(counts.take(0.01, 900, 0)).isEmpty();
        assertThat(counts.take(0.02, 900, 0)).isEmpty();
        assertThat(left(0.03, 900)).isZero();
        assertThat(left(2, 950)).as("it rolled on during a silence").isEqualTo(50);
        assertThat(left(4, 3)).isEqualTo(50);
    }
}
