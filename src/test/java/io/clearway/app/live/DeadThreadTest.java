package io.clearway.app.live;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Released;
import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.realtime.SystemdNotifier;
import io.clearway.adapter.realtime.ThreadDeaths;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.motion.Goal;
import io.clearway.robot.io.Fault;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.setup.RobotSetup;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;

class DeadThreadTest {
    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();

    @Test
    void aThreadThatDiesStopsTheRobotForGoodAndIsNamed() throws Exception {
        Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();
        ThreadDeaths.watch();
        RobotConfig config = RobotConfig.read(Released.file("l298n.yaml"), Optional.empty());
        RobotSetup setup = config.simulated().get();
        SystemClock clock = new SystemClock();
        try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                VirtualHardware wheels = new VirtualHardware(setup, Optional.empty(), clock, 1);
                LiveRobot live = new LiveRobot(
                        setup,
                        wheels,
                        new PoseTiming(clock, true, 0),
                        new LiveRobot.Host(
                                clock,
                                Broker.at("127.0.0.1:" + mute.getLocalPort()),
                                config.topics(),
                                new Scheduling(0, -1, false, warning -> {}),
                                new SystemdNotifier(null),
                                false),
                        LiveRobot.Interference.NONE)) {
            live.robot().supervisor().addObserver(Observer.ofEvents(events::add));
            new Thread(
                            () -> {
                                throw new StackOverflowError();
                            },
                            "encoder")
                    .start();
            assertThat(next(Event.Type.FAULT, "thread_died").reason()).contains("'encoder'", "StackOverflowError");
            assertThat(live.robot().interlock().fault()).isNotEqualTo(Fault.NONE);
            assertThat(live.breakdown().get(30, SECONDS)).contains("'encoder'");

            live.robot().reset();
            live.robot().goTo("after", Goal.at(1, 0));
            assertThat(next(Event.Type.REFUSED, "shutting_down").id()).isEqualTo("after");
        } finally {
            Thread.setDefaultUncaughtExceptionHandler(before);
        }
    }

    private Event next(Event.Type type, String code) throws InterruptedException {
        Event event = requireNonNull(events.poll(30, SECONDS), code);
        return event.type() == type && event.why().code().word().equals(code) ? event : next(type, code);
    }
}
