package io.clearway.adapter.pi;

import io.clearway.core.input.Failure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A driver with a forward and a backward input for each motor, each pulsed by the kernel's pwm-gpio. */
final class TwoPinStage implements PowerStage {
    /** The motor gets the difference between its two inputs' duties. */
    private static final class Motor {
        final DutyFile forward;
        final DutyFile backward;
        volatile boolean reversing;

        Motor(DutyFile forward, DutyFile backward) {
            this.forward = forward;
            this.backward = backward;
        }

        DutyFile leading() {
            return reversing ? backward : forward;
        }

        DutyFile trailing() {
            return reversing ? forward : backward;
        }

        /** Were the leading input to fall first, the other would drive the motor the wrong way. */
        void cut() {
            trailing().zero();
            leading().zero();
        }

        String stopStep() {
            return "pwm-pair " + forward.channel() + " " + backward.channel();
        }
    }

    private final boolean slowDecay;
    private final Motor left;
    private final Motor right;

    TwoPinStage(Board board, PiHardware hardware, Wiring.TwoPin wiring) throws IOException {
        slowDecay = wiring.slowDecay();
        List<DutyFile> inputs = new ArrayList<>();
        for (int pin : wiring.pins()) {
            int chip = board.softwarePwmChip(pin)
                    .orElseThrow(() ->
                            new Failure("GPIO " + pin + " has no PWM; 'clearway doctor' shows what config.txt needs"));
            inputs.add(hardware.pwm(chip, 0, wiring.frequency()));
        }
        left = new Motor(inputs.get(0), inputs.get(1));
        right = new Motor(inputs.get(2), inputs.get(3));
    }

    @Override
    public void power(double leftDuty, double rightDuty) throws IOException {
        write(left, leftDuty);
        write(right, rightDuty);
    }

    private void write(Motor motor, double duty) throws IOException {
        if (duty == 0) {
            motor.trailing().write(0);
            motor.leading().write(0);
            return;
        }
        motor.reversing = duty < 0;
        motor.leading().write(slowDecay ? 1 : Math.abs(duty));
        motor.trailing().write(slowDecay ? 1 - Math.abs(duty) : 0);
    }

    @Override
    public void cut() {
        left.cut();
        right.cut();
    }

    @Override
    public List<String> stopSteps(List<String> enable) {
        return Stream.concat(Stream.of(left.stopStep(), right.stopStep()), enable.stream())
                .toList();
    }
}
