package io.clearway.adapter.pi;

import com.pi4j.library.gpiod.internal.GpioLine;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The wheels of a real robot. */
public final class PiWheels implements Drive, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PiWheels.class);

    @SuppressWarnings("ArrayRecordComponent")
    private record Motor(DutyFile duty, GpioLine[] pins, boolean inverted) {}

    private final Wiring wiring;
    private final PiHardware hardware;
    private final @Nullable GpioLine enable;
    private final @Nullable GpioLine stop;
    private final Motor left;
    private final Motor right;
    private final @Nullable EvdevEncoder leftEncoder;
    private final @Nullable EvdevEncoder rightEncoder;
    private final double leftMetresPerTick;
    private final double rightMetresPerTick;

    private volatile boolean closed;

    /** Claims the hardware, with the motors off. */
    public static PiWheels open(Board board, Wiring wiring) {
        PiHardware hardware = null;
        try {
            hardware = new PiHardware(board, wiring);
            return new PiWheels(board, wiring, hardware);
        } catch (IOException | RuntimeException | LinkageError e) {
            if (hardware != null) {
                hardware.close();
            }
            throw e instanceof Failure failure
                    ? failure
                    : new Failure(
                            "cannot set up the motors: " + Text.oneLine(String.valueOf(e.getMessage()))
                                    + "; stop any other Clearway, and run 'clearway doctor'",
                            e);
        }
    }

    private PiWheels(Board board, Wiring wiring, PiHardware hardware) throws IOException {
        this.wiring = wiring;
        this.hardware = hardware;
        enable = wiring.enablePin().map(hardware::output).orElse(null);
        stop = wiring.stopPin().map(hardware::input).orElse(null);
        left = motor(hardware, wiring.left());
        right = motor(hardware, wiring.right());
        Wiring.Encoders encoders = wiring.encoders().orElse(null);
        leftEncoder = encoders == null
                ? null
                : EvdevEncoder.reading(board.resolve(encoders.left().device().toString()));
        rightEncoder = encoders == null
                ? null
                : EvdevEncoder.reading(board.resolve(encoders.right().device().toString()));
        leftMetresPerTick = encoders == null ? 0 : (encoders.left().inverted() ? -1 : 1) / encoders.ticksPerMetre();
        rightMetresPerTick = encoders == null ? 0 : (encoders.right().inverted() ? -1 : 1) / encoders.ticksPerMetre();
    }

    private static Motor motor(PiHardware hardware, Wiring.Motor motor) throws IOException {
        GpioLine[] pins = motor.pins().stream().map(hardware::output).toArray(GpioLine[]::new);
        return new Motor(hardware.pwm(motor.channel()), pins, motor.inverted());
    }

    /** One line for each pin and channel, for the stop hook that runs when the JVM is gone. */
    public List<String> stopList() {
        return hardware.stopList();
    }

    @Override
    public void read(double now, DriveInputs inputs) {
        inputs.leftTravel = leftEncoder == null ? 0 : leftEncoder.ticks() * leftMetresPerTick;
        inputs.rightTravel = rightEncoder == null ? 0 : rightEncoder.ticks() * rightMetresPerTick;
        inputs.stopPressed = stopPressed();
    }

    public boolean stopPressed() {
        return stop != null && stop.getValue() != 0;
    }

    @Override
    public void follow(DriveCommand command) {
        setDuty(wiring.dutyFor(command.left), wiring.dutyFor(command.right));
    }

    /** Sets each motor's power from -1 to 1, forward positive. */
    public void setDuty(double leftDuty, double rightDuty) {
        if (closed || !Double.isFinite(leftDuty + rightDuty)) {
            cut();
            return;
        }
        try {
            write(left, leftDuty);
            write(right, rightDuty);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (enable != null) {
            enable.setValue(1);
        }
    }

    private void write(Motor motor, double forward) throws IOException {
        double duty = motor.inverted ? -forward : forward;
        for (int pin = 0; pin < motor.pins.length; pin++) {
            motor.pins[pin].setValue(wiring.driver().level(pin, duty) ? 1 : 0);
        }
        motor.duty.write(wiring.driver().highShare(duty));
    }

    /** Tries every way of taking the power off, even if some fail. */
    @Override
    public void cut() {
        if (!closed) {
            lower(enable);
            cut(left);
            cut(right);
        }
    }

    @SuppressWarnings("EmptyCatch") // The pins are the other way to stop, and the control thread may not log.
    private static void cut(Motor motor) {
        try {
            motor.duty.zero();
        } catch (IOException e) {
            // The next setDuty meets the same error, and reports it.
        }
        for (GpioLine pin : motor.pins) {
            lower(pin);
        }
    }

    @SuppressWarnings("EmptyCatch")
    private static void lower(@Nullable GpioLine pin) {
        try {
            if (pin != null) {
                pin.setValue(0);
            }
        } catch (RuntimeException e) {
            // As above.
        }
    }

    @Override
    public void close() {
        cut();
        closed = true;
        try (hardware) {
            left.duty.close();
            right.duty.close();
        } catch (IOException | RuntimeException e) {
            LOG.warn("The motors are off, but their pins were not released cleanly: {}", e.toString());
        }
    }
}
