package io.clearway.adapter.pi;

import io.clearway.adapter.base.BusDevice;
import io.clearway.adapter.base.BusHandOver;
import io.clearway.adapter.realtime.FixedRate;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.robot.io.Fault;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A motor HAT with a PCA9685. A thread of its own writes to it, as a transfer takes milliseconds and may hang. */
final class HatStage extends BusDevice implements PowerStage {
    private static final Logger LOG = LoggerFactory.getLogger(HatStage.class);
    private static final double PATIENCE = 0.25;
    private static final double OPEN_WAIT = 2;
    /** Half a wheel step, in seconds. Only what has changed is written this often. */
    private static final double PERIOD = 0.005;
    /** I2C has no checksum, so this often all is written again and the chip is asked how it is. */
    private static final double REFRESH = 0.04;

    private final Board board;
    private final Wiring.Hat hat;
    private final FixedRate writer;
    private volatile boolean closing;
    private volatile boolean released;

    private final int[] levels = new int[Pca9685.CHANNELS];
    private @Nullable Pca9685 chip;
    private double refreshedAt = Double.NEGATIVE_INFINITY;

    HatStage(Board board, Wiring.Hat hat) {
        super(PATIENCE);
        this.board = board;
        this.hat = hat;
        writer = new FixedRate("i2c", bus.clock(), PERIOD, 0, Scheduling::raiseThisThread, (now, missed) -> serve(now));
        if (!bus.awaitAnswer(OPEN_WAIT)) {
            writer.close();
            throw new Failure(Text.format(
                    "cannot reach the motor HAT at 0x%02x: %s; run 'clearway doctor'", hat.address(), bus.detail()));
        }
    }

    private void serve(double now) {
        if (released) {
            return;
        }
        try {
            if (chip == null) {
                chip = new Pca9685(board, hat);
                chip.setUp(hat.frequency());
                refreshedAt = Double.NEGATIVE_INFINITY;
            }
            if (closing) {
                chip.allOff();
                release();
                released = true;
            } else {
                update(chip, now);
            }
        } catch (IOException | LinkageError e) {
            bus.troubled(Fault.BASE_UNPLUGGED, Text.oneLine(String.valueOf(e.getMessage())));
            release();
        }
    }

    private void update(Pca9685 open, double now) throws IOException {
        boolean refresh = now - refreshedAt >= REFRESH;
        if (refresh) {
            if (!open.isSetUp()) {
                bus.troubled(Fault.BASE_GARBLED, "what answers there is not a PCA9685");
                release();
                return;
            }
            refreshedAt = now;
            Arrays.fill(levels, -1);
        }
        BusHandOver.Power power = bus.wanted();
        drive(open, hat.left(), power.left());
        drive(open, hat.right(), power.right());
        if (refresh) {
            bus.answered(new BusHandOver.Answer(now, 0, 0, 0, 0));
        }
    }

    private void drive(Pca9685 open, List<Integer> channels, double duty) throws IOException {
        set(open, channels.get(0), Math.abs(duty));
        // With one direction input left high, the HATs' TB6612 brakes at zero duty.
        if (duty != 0) {
            set(open, channels.get(1), duty > 0 ? 1 : 0);
            set(open, channels.get(2), duty < 0 ? 1 : 0);
        }
    }

    private void set(Pca9685 open, int channel, double share) throws IOException {
        int level = (int) Math.round(share * Pca9685.STEPS);
        if (level != levels[channel]) {
            open.set(channel, level);
            levels[channel] = level;
        }
    }

    private void release() {
        try {
            if (chip != null) {
                chip.close();
            }
        } catch (IOException e) {
            LOG.debug("The I2C bus did not close cleanly", e);
        }
        chip = null;
    }

    @Override
    public List<String> stopSteps(List<String> enable) {
        return Stream.concat(Stream.of(Pca9685.stopStep(hat)), enable.stream()).toList();
    }

    @Override
    public void close() {
        closing = true;
        if (!bus.clock().await(() -> released, OPEN_WAIT)) {
            LOG.warn("The motor HAT could not be told to stop: {}", bus.detail());
        }
        writer.close();
    }
}
