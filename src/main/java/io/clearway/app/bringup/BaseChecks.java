package io.clearway.app.bringup;

import io.clearway.adapter.base.Base;
import io.clearway.adapter.mqtt.Session;
import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.Wiring;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.serial.ArduinoBridge;
import io.clearway.adapter.serial.SerialLine;
import io.clearway.adapter.twist.Odometry;
import io.clearway.adapter.twist.TwistBase;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Checks a robot's base, of whichever kind. Nothing moves, and the daemon may be running. */
public final class BaseChecks {
    private static final double LISTEN_SECONDS = 2;
    private static final double LEAST_ODOMETRY_RATE = 8;

    private BaseChecks() {}

    public static List<Finding> run(Board board, RobotConfig.Hardware hardware) {
        if (hardware.base() instanceof ArduinoBridge.Settings arduino) {
            return List.of(arduino(arduino));
        }
        if (hardware.base() instanceof TwistBase.Settings twist) {
            return List.of(odometry(twist));
        }
        return hardware.base() instanceof Wiring wiring
                ? new BoardChecks(board, wiring, hardware.model()).run()
                : List.of(answers(hardware.base(), "check its wires and its power"));
    }

    private static Finding arduino(ArduinoBridge.Settings arduino) {
        try {
            SerialLine.open(arduino.device(), arduino.baud()).close();
        } catch (SerialLine.InUse e) {
            return Finding.warn(
                    "base",
                    arduino.device() + " is in use, so the board was not asked",
                    "sudo systemctl stop clearway");
        } catch (IOException e) {
            return Finding.fail("base", String.valueOf(e.getMessage()), "check the cable, and motors.device");
        }
        return answers(arduino, "flash ros_arduino_bridge, and check that it answers 'e' in a serial monitor");
    }

    private static Finding answers(Base.Settings base, String fix) {
        try {
            base.open().close();
            return Finding.ok("base", base.describe() + " answers");
        } catch (Failure e) {
            return Finding.fail("base", String.valueOf(e.getMessage()), fix);
        }
    }

    private static Finding odometry(TwistBase.Settings twist) {
        SystemClock clock = new SystemClock();
        Odometry odometry = new Odometry(clock, twist.track());
        AtomicInteger good = new AtomicInteger();
        Queue<String> complaints = new ConcurrentLinkedQueue<>();
        try (Session session = new Session(twist.broker(), Session.Client.visitor(), (topic, payload, retained) -> {
            try {
                odometry.take(payload);
                good.addAndGet(retained ? 0 : 1);
            } catch (BadInput e) {
                complaints.add(String.valueOf(e.getMessage()));
            }
        })) {
            session.subscribe(List.of(twist.odometryTopic()));
            clock.sleepUntil(clock.now() + LISTEN_SECONDS);
        } catch (Failure e) {
            return Finding.fail("odometry", String.valueOf(e.getMessage()), "see to the broker first");
        }
        double rate = good.get() / LISTEN_SECONDS;
        String seen = Text.format("%.0f a second on %s", rate, twist.odometryTopic());
        if (rate >= LEAST_ODOMETRY_RATE) {
            return Finding.ok("odometry", seen);
        }
        return complaints.isEmpty()
                ? Finding.fail("odometry", seen, "have the base send 10 or more a second, also at rest")
                : Finding.fail(
                        "odometry",
                        "refused: " + complaints.peek(),
                        "send at least {\"twist\": {\"twist\": {\"linear\": {\"x\": 0.2}, \"angular\": {\"z\": 0.0}}}}");
    }
}
