package io.clearway.adapter.pi;

import java.util.List;
import java.util.stream.Stream;

/** How a motor driver turns pins into power. */
public enum Driver {
    /** PWM, two direction pins per motor, and STBY as the enable pin. */
    TB6612FNG("tb6612fng", 2, 20_000),
    /** PWM on ENA and ENB, two direction pins per motor. Its transistors are slow. */
    L298N("l298n", 2, 1000),
    /**
     * PWM on IN1, a plain pin on IN2, and nSLEEP as the enable pin. With IN2 high the motor runs backward while the PWM
     * is low, so zero duty alone does not stop it.
     */
    DRV8833("drv8833", 1, 20_000),
    /** PWM and one direction pin per motor. */
    PWM_DIR("pwm-dir", 1, 16_000);

    private final String word;
    private final int directionPins;
    private final int frequency;

    Driver(String word, int directionPins, int frequency) {
        this.word = word;
        this.directionPins = directionPins;
        this.frequency = frequency;
    }

    public static List<String> words() {
        return Stream.of(values()).map(Driver::word).toList();
    }

    public static Driver named(String word) {
        return values()[words().indexOf(word)];
    }

    public String word() {
        return word;
    }

    public int directionPins() {
        return directionPins;
    }

    public int frequency() {
        return frequency;
    }

    /** Whether a reversing motor speeds up when its PWM stops. With the others, it flips when its pin falls. */
    boolean runsAtZeroDuty() {
        return this == DRV8833;
    }

    /** Whether zero duty, with the other pins as they were, shorts the motor. Some pwm-dir drivers coast instead. */
    boolean brakesAtZeroDuty() {
        return this == TB6612FNG || this == PWM_DIR;
    }

    /** The level of a direction pin for a signed duty. At zero every pin is low. */
    boolean level(int pin, double duty) {
        return (directionPins == 2 && pin == 0) ? duty > 0 : duty < 0;
    }

    /** The share of the time for which the PWM pin is high. */
    double highShare(double duty) {
        return this == DRV8833 && duty < 0 ? 1 + duty : Math.abs(duty);
    }
}
