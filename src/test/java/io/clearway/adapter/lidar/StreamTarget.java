package io.clearway.adapter.lidar;

import io.clearway.core.scan.Scan;
import io.clearway.fuzz.Target;
import java.util.Arrays;
import java.util.List;

/** A lidar's bytes, for the fuzzer. No stream may be refused, and every scan that comes of one is well formed. */
public final class StreamTarget {
    private StreamTarget() {}

    public static Target create(LidarModel model) {
        ScanDecoder decoder = new ScanDecoder(model, false, StreamTarget::check);
        return new Target(model.word(), List.of(new MadeStream(model).seconds(0.22)), input -> {
            decoder.restart();
            for (int at = 0; at < input.length; at += SerialLidar.CHUNK) {
                int length = Math.min(SerialLidar.CHUNK, input.length - at);
                decoder.accept(Arrays.copyOfRange(input, at, at + length), length, 0);
            }
        });
    }

    private static void check(Scan scan) {
        for (int i = 0; i < scan.size(); i++) {
            boolean inOrder = i == 0 || scan.time(i) > scan.time(i - 1);
            if (!(Math.abs(scan.angle(i)) <= Math.PI && scan.range(i) > 0 && scan.time(i) <= 0 && inOrder)) {
                throw new AssertionError("beam " + i + " is not well formed");
            }
        }
    }
}
