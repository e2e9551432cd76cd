package io.clearway.navigate.drive;

import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import java.util.List;

/** One wheel's speed loop: feed-forward that undoes the motor's lag, PI on the encoder, and a check that it turns. */
final class WheelLoop {
    private static final double STEP = DriveSettings.STEP;
    private static final List<WheelFault> FAULTS = List.of(WheelFault.values());
    /** Encoder ticks make a 10 ms speed coarse, so the error is smoothed over about 40 ms. */
    private static final double SMOOTHING = 0.25;
    /** A wheel is judged once it should have rolled this far, and for this long. */
    private static final double CHECK_DISTANCE = 0.03;

    private static final double CHECK_TIME = 0.4;
    /** With no tick at all it is judged sooner. */
    private static final double SILENT_TIME = 0.25;

    /** The proportional gain is this, plus one for each {@link #LAG_PER_GAIN} seconds of lag, up to what ticks allow. */
    private static final double LEAST_GAIN = 0.3;

    private static final double LAG_PER_GAIN = 0.1;
    private static final double MOST_GAIN = 3;
    /** The rate, per second, at which the integral works off a steady error. */
    private static final double INTEGRAL_RATE = 5;
    /** A wheel that rolls less than this share of its due is stalled, and one below the second runs backward. */
    private static final double STALLED_SHARE = 0.1;

    private static final double REVERSED_SHARE = -0.3;

    private final DriveSettings settings;
    private final double lead;
    private final double proportional;
    private final double integral;
    private double expected;
    private double error;
    private double trim;
    private double owed;
    private double shouldHave;
    private double has;
    private double checkedFor;
    private double unanswered;
    private double silentFor;
    private WheelFault fault = WheelFault.NONE;

    WheelLoop(DriveSettings settings) {
        this.settings = settings;
        lead = settings.lag() == 0 ? 1 : 1 / (1 - Math.exp(-STEP / settings.lag()));
        proportional = settings.ownLoop() ? 0 : Math.min(LEAST_GAIN + settings.lag() / LAG_PER_GAIN, MOST_GAIN);
        integral = settings.ownLoop() ? 0 : INTEGRAL_RATE * (1 + proportional);
    }

    /** The distance that the last command should have rolled the wheel. */
    double expected() {
        return expected;
    }

    WheelFault fault() {
        return fault;
    }

    /** Takes in the distance rolled in the last step. While the motors are saturated the integral only unwinds. */
    void observe(double rolled, boolean saturated) {
        error += SMOOTHING * ((expected - rolled) / STEP - error);
        unanswered = rolled == 0 ? unanswered + expected : 0;
        silentFor = rolled == 0 && expected != 0 ? silentFor + STEP : 0;
        if (Math.abs(unanswered) >= CHECK_DISTANCE && silentFor >= SILENT_TIME) {
            fault = WheelFault.STALLED;
        }
        // An encoder that has come loose must not wind its wheel up to full power.
        if ((!saturated && Math.abs(unanswered) < CHECK_DISTANCE / 3) || trim * error < 0) {
            trim = State.clamp(trim + integral * (expected - rolled), -settings.topSpeed(), settings.topSpeed());
        }
        if (shouldHave * expected <= 0) {
            shouldHave = has = checkedFor = 0;
        }
        shouldHave += expected;
        has += rolled;
        checkedFor += STEP;
        if (Math.abs(shouldHave) >= CHECK_DISTANCE && checkedFor >= CHECK_TIME) {
            double share = has / shouldHave;
            fault = share < REVERSED_SHARE ? WheelFault.WRONG_WAY : share < STALLED_SHARE ? WheelFault.STALLED : fault;
            shouldHave = 0;
        }
    }

    /** The command that takes the wheel from one speed to another in a step. */
    double command(double from, double to) {
        expected = (from + to) / 2 * STEP;
        return from + lead * (to - from) + proportional * error + trim;
    }

    /** Turns a command too small to move the wheel into pulses that roll it as far. */
    double overDeadband(double command) {
        double least = settings.minSpeed();
        if (Math.abs(command) >= least) {
            return command;
        }
        owed += command;
        double pulse = Math.abs(owed) >= least / 2 ? Math.copySign(least, owed) : 0;
        owed -= pulse;
        return pulse;
    }

    void rest() {
        expected = error = trim = owed = shouldHave = unanswered = silentFor = 0;
    }

    void clearFault() {
        fault = WheelFault.NONE;
    }

    void transfer(Tape tape) {
        expected = tape.of(expected);
        error = tape.of(error);
        trim = tape.of(trim);
        owed = tape.of(owed);
        shouldHave = tape.of(shouldHave);
        has = tape.of(has);
        checkedFor = tape.of(checkedFor);
        unanswered = tape.of(unanswered);
        silentFor = tape.of(silentFor);
        fault = tape.of(fault, FAULTS);
    }
}
