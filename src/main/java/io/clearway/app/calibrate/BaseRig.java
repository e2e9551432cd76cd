package io.clearway.app.calibrate;

import io.clearway.adapter.base.Base;
import io.clearway.adapter.realtime.Daemon;
import io.clearway.adapter.realtime.FixedRate;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.core.input.Failure;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.io.Fault;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** A real robot under calibration. The stop switch, a fault of its base, an interruption or a stalled loop cuts its motors. */
public final class BaseRig implements Rig, AutoCloseable {
    private static final double WATCH_PERIOD = 0.05;

    private final Base base;
    private final Base.Readings readings = new Base.Readings();
    private final SystemClock clock;
    private final Predicate<String> person;
    private final BooleanSupplier interrupted;
    private final FixedRate watchdog;
    private volatile double steppedAt;

    public BaseRig(Base.Settings settings, SystemClock clock, Predicate<String> person, BooleanSupplier interrupted) {
        this.clock = clock;
        this.person = person;
        this.interrupted = interrupted;
        Base opened = settings.open();
        base = opened;
        watchdog = new FixedRate("watchdog", clock, WATCH_PERIOD, 0, () -> {}, (now, missed) -> {
            if (now - steppedAt > Daemon.HANG) {
                opened.cut();
            }
        });
    }

    @Override
    public Reading step(double left, double right) {
        base.read(readings);
        Fault fault = readings.stopPressed ? Fault.STOP_PIN : readings.fault;
        if (fault != Fault.NONE || interrupted.getAsBoolean()) {
            base.cut();
            throw new Failure((fault == Fault.NONE ? "interrupted" : fault.reason()) + "; nothing was saved");
        }
        steppedAt = clock.now();
        base.power(left, right);
        clock.sleepUntil(steppedAt + DriveSettings.STEP);
        base.read(readings);
        return new Reading(clock.now(), readings.leftTicks, readings.rightTicks);
    }

    @Override
    public boolean ask(String question) {
        return person.test(question);
    }

    @Override
    public void close() {
        watchdog.close();
        base.close();
    }
}
