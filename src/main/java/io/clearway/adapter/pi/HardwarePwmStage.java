package io.clearway.adapter.pi;

import com.pi4j.library.gpiod.internal.GpioLine;
import io.clearway.core.input.Failure;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A driver with a hardware PWM channel and one or two direction pins for each motor. */
final class HardwarePwmStage implements PowerStage {
    @SuppressWarnings("ArrayRecordComponent")
    private record Motor(DutyFile duty, GpioLine[] pins) {}

    private final Wiring.HardwarePwm wiring;
    private final Motor left;
    private final Motor right;

    HardwarePwmStage(Board board, PiHardware hardware, Wiring.HardwarePwm wiring) throws IOException {
        this.wiring = wiring;
        int chip = board.pwmChip(wiring)
                .orElseThrow(() -> new Failure("no PWM chip found; 'clearway doctor' shows what config.txt needs"));
        left = motor(hardware, chip, wiring.left(), wiring.frequency());
        right = motor(hardware, chip, wiring.right(), wiring.frequency());
    }

    private static Motor motor(PiHardware hardware, int chip, Wiring.Channel channel, int frequency)
            throws IOException {
        GpioLine[] pins = channel.directionPins().stream().map(hardware::output).toArray(GpioLine[]::new);
        return new Motor(hardware.pwm(chip, channel.number(), frequency), pins);
    }

    @Override
    public void power(double leftDuty, double rightDuty) throws IOException {
        write(left, leftDuty);
        write(right, rightDuty);
    }

    private void write(Motor motor, double duty) throws IOException {
        for (int pin = 0; pin < motor.pins.length; pin++) {
            motor.pins[pin].setValue(wiring.driver().level(pin, duty) ? 1 : 0);
        }
        motor.duty.write(wiring.driver().highShare(duty));
    }

    @Override
    public boolean brake() {
        return wiring.driver().brakesAtZeroDuty() && left.duty.zero() && right.duty.zero();
    }

    @Override
    public void cut() {
        cut(left);
        cut(right);
    }

    private static void cut(Motor motor) {
        motor.duty.zero();
        for (GpioLine pin : motor.pins) {
            PiHardware.lower(pin);
        }
    }

    @Override
    public List<String> stopSteps(List<String> enable) {
        List<String> pwm = List.of("pwm " + left.duty.channel(), "pwm " + right.duty.channel());
        List<String> pins = Stream.of(wiring.left(), wiring.right())
                .flatMap(channel -> channel.directionPins().stream())
                .map(pin -> "gpio " + pin)
                .toList();
        return (wiring.driver().runsAtZeroDuty() ? Stream.of(enable, pins, pwm) : Stream.of(pwm, enable, pins))
                .flatMap(List::stream)
                .toList();
    }
}
