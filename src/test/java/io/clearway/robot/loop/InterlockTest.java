package io.clearway.robot.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.robot.io.Fault;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InterlockTest {
    private final Interlock interlock = new Interlock(() -> {});

    @Test
    void aRefusedResetNeverShowsTheLatchOpenToAnotherThread() throws InterruptedException {
        interlock.trip(Fault.STOP_MESSAGE);
        long asked = interlock.trips();
        interlock.trip(Fault.STOP_PIN);
        Thread resetter = new Thread(() -> IntStream.range(0, 5_000_000).forEach(i -> interlock.reset(asked)));
        resetter.start();
        boolean seenOpen = false;
        while (resetter.isAlive()) {
            seenOpen |= interlock.fault() == Fault.NONE;
        }
        resetter.join();
        assertThat(seenOpen).isFalse();
        assertThat(interlock.fault()).isEqualTo(Fault.STOP_MESSAGE);
        assertThat(interlock.reset(interlock.trips())).isTrue();
        assertThat(interlock.fault()).isEqualTo(Fault.NONE);
    }
}
