package io.clearway.adapter.realtime;

import io.clearway.core.model.Limits;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Fault;
import io.clearway.robot.mission.Supervisor;
import org.HdrHistogram.Histogram;

/** Runs a robot on three threads: the control loop, the supervisor, and a watchdog over the control loop. */
public final class Daemon implements AutoCloseable {
    /** Seconds without a tick after which the motors are cut. */
    public static final double HANG = 0.2;

    private static final double STEP = DriveSettings.STEP;
    /** The share of a wheel step after which a solve is cut off. */
    public static final double SOLVE_SHARE = 0.7;

    /** Only a restart helps a supervisor that hangs, as it is the one that reads a reset. */
    private static final double SUPERVISOR_HANG = 10;

    private static final double WATCH_PERIOD = 0.02;
    private static final double FEED_PERIOD = 0.2;

    private final Robot robot;
    private final SystemClock clock;
    private final SystemdNotifier systemd;
    private final FixedRate control;
    private final FixedRate supervisor;
    private final FixedRate watchdog;
    private volatile double tickedAt = Double.NaN;
    private volatile double supervisedAt = Double.NaN;
    private volatile boolean moving;
    private double fedAt;

    public Daemon(Robot robot, SystemClock clock, Scheduling scheduling, SystemdNotifier systemd) {
        this.robot = robot;
        this.clock = clock;
        this.systemd = systemd;
        robot.control().limitSolveTo(SOLVE_SHARE * STEP);
        scheduling.applyToProcess();
        control = new FixedRate("control", clock, STEP, 0, () -> scheduling.applyToThread(0), this::tick);
        watchdog = new FixedRate(
                "watchdog",
                clock,
                WATCH_PERIOD,
                STEP / 2,
                () -> scheduling.applyToThread(1),
                (now, missed) -> watch(now));
        supervisor = new FixedRate(
                "supervisor", clock, robot.setup().period(), SOLVE_SHARE * STEP, () -> {}, (now, missed) -> {
                    robot.supervisor().step();
                    supervisedAt = now;
                });
    }

    private void tick(double deadline, int missed) {
        // If the whole process was frozen, this thread may wake before the watchdog does.
        if (missed * STEP > HANG && moving) {
            robot.interlock().trip(Fault.HANG);
        }
        robot.control().tick(deadline, missed);
        moving = robot.control().moving();
        tickedAt = deadline;
    }

    private void watch(double now) {
        double silence = now - tickedAt;
        // At rest the motors are off, and a busy machine should not cost the user a reset.
        if (silence > (moving ? HANG : 10 * HANG)) {
            robot.interlock().trip(Fault.HANG);
        } else if (!Double.isNaN(silence) && !(now - supervisedAt > SUPERVISOR_HANG) && now - fedAt >= FEED_PERIOD) {
            fedAt = now;
            systemd.alive();
        }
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
