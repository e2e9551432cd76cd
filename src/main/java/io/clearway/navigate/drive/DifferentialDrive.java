package io.clearway.navigate.drive;

import io.clearway.core.model.Tape;

/** Both wheel loops, and saturation that keeps the curvature. Commands are wheel speeds at nominal wheel size. */
public final class DifferentialDrive {
    private final DriveSettings settings;
    private final WheelLoop left;
    private final WheelLoop right;
    private double leftCommand;
    private double rightCommand;
    private boolean saturated;

    public DifferentialDrive(DriveSettings settings) {
        this.settings = settings;
        left = new WheelLoop(settings);
        right = new WheelLoop(settings);
    }

    /** Takes in what the encoders counted during one step. */
    public void observe(double leftRolled, double rightRolled) {
        left.observe(leftRolled, saturated);
        right.observe(rightRolled, saturated);
    }

    /** Works out the commands for a step in which speed and turn rate go from their first value to their second. */
    public void steer(double speed, double nextSpeed, double turn, double nextTurn, double leftSize, double rightSize) {
        if (speed == 0 && nextSpeed == 0 && turn == 0 && nextTurn == 0) {
            rest();
            return;
        }
        double half = settings.track() / 2;
        double wantedLeft = left.command((speed - turn * half) / leftSize, (nextSpeed - nextTurn * half) / leftSize);
        double wantedRight =
                right.command((speed + turn * half) / rightSize, (nextSpeed + nextTurn * half) / rightSize);
        double excess = Math.max(1, Math.max(Math.abs(wantedLeft), Math.abs(wantedRight)) / settings.topSpeed());
        saturated = excess > 1;
        leftCommand = left.overDeadband(wantedLeft / excess);
        rightCommand = right.overDeadband(wantedRight / excess);
    }

    public void rest() {
        left.rest();
        right.rest();
        leftCommand = rightCommand = 0;
        saturated = false;
    }

    public void clearFaults() {
        left.clearFault();
        right.clearFault();
    }

    public double leftCommand() {
        return leftCommand;
    }

    public double rightCommand() {
        return rightCommand;
    }

    /** How far the left wheel should roll in the step: the odometry of a robot without encoders. */
    public double leftExpected() {
        return left.expected();
    }

    public double rightExpected() {
        return right.expected();
    }

    public WheelFault leftFault() {
        return left.fault();
    }

    public WheelFault rightFault() {
        return right.fault();
    }

    public void transfer(Tape tape) {
        left.transfer(tape);
        right.transfer(tape);
        saturated = tape.of(saturated);
    }
}
