package io.clearway.app.bringup;

import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.PiWheels;
import io.clearway.adapter.realtime.Daemon;
import io.clearway.adapter.realtime.FixedRate;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.input.Failure;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.io.Fault;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A real robot under calibration. The stop switch, an interruption or a stalled loop cuts its motors. */
public final class PiRig implements Rig, AutoCloseable {
    private final PiWheels wheels;
    private final DriveInputs inputs = new DriveInputs();
    private final SystemClock clock;
    private final Supplier<List<PoseFeed.Fix>> feed;
    private final PoseSettings.Tag tag;
    private final Predicate<String> person;
    private final BooleanSupplier interrupted;
    private final FixedRate watchdog;
    private volatile double steppedAt;

    public PiRig(
            RobotConfig.Hardware hardware,
            SystemClock clock,
            Supplier<List<PoseFeed.Fix>> feed,
            Predicate<String> person,
            BooleanSupplier interrupted) {
        this.clock = clock;
        this.feed = feed;
        this.person = person;
        this.interrupted = interrupted;
        tag = hardware.setup().pose().tag();
        PiWheels opened = PiWheels.open(Board.current(), hardware.wiring().raw());
        wheels = opened;
        watchdog = new FixedRate("watchdog", clock, 0.05, 0, () -> {}, (now, missed) -> {
            if (now - steppedAt > Daemon.HANG) {
                opened.cut();
            }
        });
    }

    @Override
    public Reading step(double left, double right) {
        if (wheels.stopPressed() || interrupted.getAsBoolean()) {
            wheels.cut();
            throw new Failure((wheels.stopPressed() ? Fault.STOP_PIN.reason() : "interrupted") + "; nothing was saved");
        }
        steppedAt = clock.now();
        wheels.setDuty(left, right);
        clock.sleepUntil(steppedAt + DriveSettings.STEP);
        wheels.read(clock.now(), inputs);
        return new Reading(clock.now(), inputs.leftTravel, inputs.rightTravel);
    }

    @Override
    public List<PoseFeed.Fix> poses() {
        return feed.get().stream()
                .map(fix -> {
                    double yaw = fix.yaw() - tag.yaw();
                    return new PoseFeed.Fix(
                            tag.axleX(fix.x(), yaw), tag.axleY(fix.y(), yaw), yaw, fix.time(), fix.age());
                })
                .toList();
    }

    @Override
    public boolean ask(String question) {
        return person.test(question);
    }

    @Override
    public void close() {
        watchdog.close();
        wheels.close();
    }
}
