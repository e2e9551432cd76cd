package io.clearway.adapter.serial;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.adapter.realtime.SystemClock;
import io.clearway.fuzz.Target;
import io.clearway.fuzz.Targets;
import java.util.Optional;

/** An Arduino's replies, for the fuzzer. Whatever they say, the wheels must not seem to have gone faster than 10 m/s. */
public final class ReplyTarget {
    private ReplyTarget() {}

    public static Target create() {
        return new Target("arduino-replies", Targets.texts("OK\r\n100 -95\r\nOK\r\n104 -99\r\n110 -105\r\n"), input -> {
            LineReader lines = new LineReader(new SystemClock());
            TickCounts counts = new TickCounts(1000);
            lines.add(input, input.length);
            int step = 0;
            for (Optional<String> line = lines.poll(); line.isPresent(); line = lines.poll()) {
                double time = 0.01 * ++step;
                counts.take(time, line.get())
                        .ifPresent(answer ->
                                assertThat(Math.abs(answer.leftTicks())).isLessThan(10_100 * time));
            }
        });
    }
}
