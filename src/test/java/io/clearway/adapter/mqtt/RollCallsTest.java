package io.clearway.adapter.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RollCallsTest {
    private final RollCalls calls = new RollCalls();

    @Test
    void eachCopyOfTheMarkerEndsTheOldestCall() {
        calls.begin(RollCalls.OPENING);
        assertThat(calls.hearMarker(true)).hasValue(RollCalls.OPENING);
        calls.begin(1);
        calls.begin(2);
        assertThat(calls.isFirstStraggler()).isFalse();
        calls.hearOwnStatus(true);
        assertThat(calls.hearMarker(false)).as("the echo of a publication").isEmpty();
        assertThat(calls.hearMarker(true)).hasValue(1);
        calls.hearOwnStatus(true);
        assertThat(calls.hearMarker(true)).hasValue(2);
    }

    @Test
    void aMarkerThatOvertakesTheRobotsOwnStatusEndsNoCall() {
        calls.hearMarker(true);
        calls.begin(1);
        calls.hearOwnStatus(false);
        assertThat(calls.hearMarker(true)).isEmpty();
    }

    @Test
    void afterAStragglerNoCallIsComplete() {
        calls.begin(1);
        calls.hearOwnStatus(true);
        assertThat(calls.hearMarker(true)).hasValue(1);
        assertThat(calls.isFirstStraggler()).isTrue();
        assertThat(calls.isFirstStraggler()).isFalse();
        calls.begin(2);
        calls.hearOwnStatus(true);
        assertThat(calls.hearMarker(true)).isEmpty();
    }
}
