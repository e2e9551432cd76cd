package io.clearway.adapter.realtime;

import io.clearway.core.model.Limits;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Fault;
import io.clearway.robot.mission.Status;
import io.clearway.robot.mission.Supervisor;
import io.clearway.robot.setup.RobotSetup;
import org.HdrHistogram.Histogram;

/** Runs a robot on three threads: the control loop, the supervisor, and a watchdog over the control loop. Waking a thread costs more than most of their steps, so all three doze while the robot has nothing to do. */
public final class Daemon implements AutoCloseable {
    /** Seconds without a tick after which the motors are cut. */
    public static final double HANG = 0.2;

    private static final double STEP = DriveSettings.STEP;
    /** The share of a wheel step after which a solve is cut off. */
    public static final double SOLVE_SHARE = 0.7;

    /** Only a restart helps a supervisor that hangs, as it is the one that reads a reset. */
    private static final double SUPERVISOR_HANG = 10;

    /** Seconds between the steps of a robot that dozes: as often as it reports. */
    public static final double DOZE_PERIOD = Supervisor.REPORT_PERIOD;
    /** Seconds at rest with no goal after which it dozes. */
    private static final double DOZE_AFTER = 1;
    /** At rest the motors are off, and a busy machine should not cost the user a reset. */
    private static final double HANG_AT_REST = 10 * HANG;

    private final Robot robot;
    private final SystemClock clock;
    private final SystemdNotifier systemd;
    private final FixedRate control;
    private final FixedRate supervisor;
    private final FixedRate watchdog;
    private volatile double tickedAt = Double.NaN;
    private volatile double supervisedAt = Double.NaN;
    private volatile boolean moving;
    private volatile boolean drowsy;
    private double busyAt;
    private boolean dozing;

    public Daemon(Robot robot, SystemClock clock, Scheduling scheduling, SystemdNotifier systemd) {
        this.robot = robot;
        this.clock = clock;
        this.systemd = systemd;
        robot.control().limitSolveTo(SOLVE_SHARE * STEP);
        scheduling.applyToProcess();
        double period = robot.setup().period();
        control = new FixedRate(
                "control",
                clock,
                STEP,
                0,
                () -> scheduling.applyToThread(0),
                this::tick,
                () -> dozing ? stepsPerDoze(STEP) : 1);
        watchdog = new FixedRate(
                "watchdog",
                clock,
                STEP,
                STEP / 2,
                () -> scheduling.applyToThread(1),
                (now, missed) -> watch(now),
                this::stepsToNextWatch);
        supervisor = new FixedRate(
                "supervisor",
                clock,
                period,
                SOLVE_SHARE * STEP,
                () -> {},
                (now, missed) -> supervise(now),
                () -> drowsy ? stepsPerDoze(period) : 1);
    }

    private static int stepsPerDoze(double period) {
        return Math.max(1, (int) (DOZE_PERIOD / period + 1e-6));
    }

    private void tick(double deadline, int missed) {
        // If the whole process was frozen, this thread may wake before the watchdog does.
        if (missed * STEP > HANG && moving) {
            robot.interlock().trip(Fault.HANG);
        }
        robot.control().tick(deadline, missed, dozing);
        moving = robot.control().moving();
        dozing = drowsy && robot.control().idle();
        tickedAt = deadline;
    }

    private void supervise(double now) {
        robot.supervisor().step();
        supervisedAt = now;
        Status status = robot.supervisor().status();
        RobotSetup setup = robot.setup();
        // Scans need a pose for each wheel step, and a short timeout needs each pose at once.
        boolean busy = !status.resting()
                || status.task().isPresent()
                || status.route().isPresent()
                || setup.lidar().isPresent()
                || setup.pose().timeout() < PoseSettings.DEFAULT_TIMEOUT;
        busyAt = busy ? now : busyAt;
        drowsy = now - busyAt >= DOZE_AFTER;
    }

    private void watch(double now) {
        double silence = now - tickedAt;
        if (silence > (moving ? HANG : HANG_AT_REST)) {
            robot.interlock().trip(Fault.HANG);
        } else if (!Double.isNaN(silence) && !(now - supervisedAt > SUPERVISOR_HANG)) {
            systemd.alive();
        }
    }

    /** The watchdog sleeps until the last tick that it knows of would be too old. */
    private int stepsToNextWatch() {
        double left = tickedAt + HANG - clock.now();
        return left > 0 ? (int) (left / STEP) + 1 : moving ? 1 : stepsPerDoze(STEP);
    }

    /** Whether the robot has had nothing to do for a while, so that its steps are {@link #DOZE_PERIOD} apart. */
    public boolean drowsy() {
        return drowsy;
    }

    /** Brakes to rest along the proven plan, and gives the supervisor time to tell the fleet. */
    public void halt(String reason) {
        robot.supervisor().shutDown(reason);
        Limits limits = robot.setup().spec().limits();
        double period = robot.setup().period();
        clock.sleepUntil(clock.now() + 2 * period);
        clock.await(
                () -> !moving || robot.interlock().fault() != Fault.NONE,
                1 + 1.5 * Math.max(limits.speed(), limits.reverseSpeed()) / limits.accel());
        clock.sleepUntil(clock.now() + 4 * period + 2 * Supervisor.REPORT_PERIOD);
    }

    /** How late each wheel step began, in microseconds. Read it after {@link #close}. */
    public Histogram lateness() {
        return control.lateness();
    }

    @Override
    public void close() {
        watchdog.close();
        supervisor.close();
        control.close();
        robot.interlock().trip(Fault.SHUT_DOWN);
        // The native solver must not be freed under a thread that hangs in it.
        if (control.ended()) {
            robot.close();
        }
    }
}
