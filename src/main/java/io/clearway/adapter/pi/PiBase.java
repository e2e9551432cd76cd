package io.clearway.adapter.pi;

import com.pi4j.library.gpiod.internal.GpioLine;
import io.clearway.adapter.base.Base;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A base on a Pi's header: one kind of power stage, and an enable pin, encoders and a stop switch if it has them. */
public final class PiBase implements Base {
    private static final Logger LOG = LoggerFactory.getLogger(PiBase.class);

    /** A cut brakes for this long, if the driver can: a robot that runs free rolls further than it had planned to. */
    private static final long BRAKE_NANOS = 500_000_000;

    private final Wiring wiring;
    private final PiHardware hardware;
    private final @Nullable GpioLine enable;
    private final @Nullable GpioLine stop;
    private final List<EvdevEncoder> encoders = new ArrayList<>();
    private final PowerStage stage;
    private volatile long brakeEnds = System.nanoTime();
    private volatile boolean closed;

    /** Claims the hardware, with the motors off. */
    public static PiBase open(Board board, Wiring wiring) {
        PiHardware hardware = null;
        try {
            hardware = new PiHardware(board);
            return new PiBase(board, wiring, hardware);
        } catch (IOException | RuntimeException | LinkageError e) {
            if (hardware != null) {
                release(hardware);
            }
            throw e instanceof Failure failure
                    ? failure
                    : new Failure(
                            "cannot set up the motors: " + Text.oneLine(String.valueOf(e.getMessage()))
                                    + "; stop any other Clearway, and run 'clearway doctor'",
                            e);
        }
    }

    private PiBase(Board board, Wiring wiring, PiHardware hardware) throws IOException {
        this.wiring = wiring;
        this.hardware = hardware;
        enable = wiring.enablePin().map(hardware::output).orElse(null);
        stop = wiring.stopPin().map(hardware::input).orElse(null);
        for (Wiring.Encoder encoder : wiring.encoders()) {
            encoders.add(EvdevEncoder.reading(board.resolve(encoder.device().toString())));
        }
        if (wiring.motors() instanceof Wiring.HardwarePwm pwm) {
            stage = new HardwarePwmStage(board, hardware, pwm);
        } else if (wiring.motors() instanceof Wiring.TwoPin pins) {
            stage = new TwoPinStage(board, hardware, pins);
        } else {
            stage = new HatStage(board, (Wiring.Hat) wiring.motors());
        }
    }

    @Override
    public void read(Readings readings) {
        stage.read(readings);
        if (!encoders.isEmpty()) {
            readings.leftTicks = (double) encoders.get(0).ticks();
            readings.rightTicks = (double) encoders.get(1).ticks();
        }
        readings.stopPressed = stop != null && stop.getValue() != 0;
    }

    @Override
    public boolean hasStopSwitch() {
        return stop != null;
    }

    @Override
    public void power(double left, double right) {
        if (closed) {
            return;
        }
        if (left != 0 || right != 0) {
            brakeEnds = System.nanoTime() + BRAKE_NANOS;
        }
        try {
            stage.power(left, right);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (enable != null) {
            enable.setValue(1);
        }
    }

    @Override
    public void cut() {
        if (!closed && !(System.nanoTime() - brakeEnds < 0 && stage.brake())) {
            PiHardware.lower(enable);
            stage.cut();
        }
    }

    @Override
    public List<String> stopSteps() {
        return stage.stopSteps(
                wiring.enablePin().map(pin -> "gpio " + pin).stream().toList());
    }

    @Override
    public void close() {
        brakeEnds = System.nanoTime();
        cut();
        closed = true;
        stage.close();
        release(hardware);
    }

    private static void release(PiHardware hardware) {
        try {
            hardware.close();
        } catch (IOException | RuntimeException e) {
            LOG.warn("The motors are off, but their pins were not released cleanly: {}", e.toString());
        }
    }
}
