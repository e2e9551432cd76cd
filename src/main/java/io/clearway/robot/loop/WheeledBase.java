package io.clearway.robot.loop;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.model.Tape;
import io.clearway.navigate.drive.DifferentialDrive;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.drive.WheelFault;
import io.clearway.navigate.estimate.PoseEstimator;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.io.Fault;
import io.clearway.robot.setup.RobotSetup;

/** A differential drive with a pose filter. */
final class WheeledBase implements Base {
    /** Wheel steps between two readings beyond which one was missed. */
    private static final double MISSED_STEP = 1.5;
    /** Readings from a missed step on that the wheel loops ignore: the ticks that piled up may come a little later still. */
    private static final int UNSETTLED_STEPS = 3;

    private final PoseEstimator estimator;
    private final DifferentialDrive drive;
    private final double track;
    private final boolean encoders;
    private final boolean turnRamps;
    private double sensedAt = Double.NaN;
    private int unsettledSteps;
    private double leftTravel;
    private double rightTravel;

    WheeledBase(RobotSetup setup) {
        estimator = new PoseEstimator(
                setup.pose(), setup.drive().track(), setup.spec().radius());
        drive = new DifferentialDrive(setup.drive());
        track = setup.drive().track();
        encoders = setup.drive().encoders();
        turnRamps = setup.spec().limits().ramps(YAW_RATE);
        if (!setup.pose().external()) {
            estimator.startAt(setup.start());
        }
    }

    @Override
    public void sense(TickInputs inputs, double[] state, Snapshot report) {
        double now = inputs.now;
        DriveInputs wheels = inputs.drive;
        boolean first = Double.isNaN(sensedAt);
        double seconds = first ? DriveSettings.STEP : now - sensedAt;
        double steps = seconds / DriveSettings.STEP;
        double left = first ? 0 : encoders ? wheels.leftTravel - leftTravel : steps * drive.leftExpected();
        double right = first ? 0 : encoders ? wheels.rightTravel - rightTravel : steps * drive.rightExpected();
        leftTravel = wheels.leftTravel;
        rightTravel = wheels.rightTravel;
        sensedAt = now;
        unsettledSteps = steps < MISSED_STEP ? Math.max(0, unsettledSteps - 1) : UNSETTLED_STEPS;
        if (encoders && unsettledSteps == 0) {
            drive.observe(left, right);
        }
        estimator.update(now, seconds, left, right, inputs.poses);
        estimator.poseInto(state);
        report.advance = (left * estimator.leftSize() + right * estimator.rightSize()) / 2;
        report.turn = (right * estimator.rightSize() - left * estimator.leftSize()) / track;
        report.located = estimator.located();
        report.settled = estimator.settled();
        report.stale = estimator.stale(now);
        report.poseAge = estimator.age(now) + (encoders ? estimator.delay() : 0);
        report.uncertainty = estimator.uncertainty();
        report.timingDoubt = estimator.timingDoubt();
        report.pace = estimator.pace();
        report.jumps = estimator.jumps();
        report.rejectedPoses = estimator.rejected();

        report.wheelFault = fault();
    }

    private Fault fault() {
        if (drive.leftFault() != WheelFault.NONE) {
            return drive.leftFault() == WheelFault.STALLED ? Fault.LEFT_STALLED : Fault.LEFT_REVERSED;
        }
        if (drive.rightFault() != WheelFault.NONE) {
            return drive.rightFault() == WheelFault.STALLED ? Fault.RIGHT_STALLED : Fault.RIGHT_REVERSED;
        }
        return estimator.contradicted() ? Fault.POSES_DISAGREE : Fault.NONE;
    }

    @Override
    public void steer(double[] from, double[] to, DriveCommand command) {
        drive.steer(
                from[SPEED],
                to[SPEED],
                turnRamps ? from[YAW_RATE] : to[YAW_RATE],
                to[YAW_RATE],
                estimator.leftSize(),
                estimator.rightSize());
        command.left = drive.leftCommand();
        command.right = drive.rightCommand();
    }

    @Override
    public void coast() {
        drive.rest();
        drive.clearFaults();
        estimator.clearContradiction();
    }

    @Override
    public void transfer(Tape tape) {
        estimator.transfer(tape);
        drive.transfer(tape);
        sensedAt = tape.of(sensedAt);
        leftTravel = tape.of(leftTravel);
        rightTravel = tape.of(rightTravel);
        unsettledSteps = tape.of(unsettledSteps);
    }
}
