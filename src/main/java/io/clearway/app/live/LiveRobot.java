package io.clearway.app.live;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.mqtt.HomeAssistant;
import io.clearway.adapter.mqtt.MasterLink;
import io.clearway.adapter.mqtt.RobotLink;
import io.clearway.adapter.mqtt.Session;
import io.clearway.adapter.realtime.Daemon;
import io.clearway.adapter.realtime.IdleCollector;
import io.clearway.adapter.realtime.RouteWorker;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.realtime.SystemdNotifier;
import io.clearway.adapter.realtime.ThreadDeaths;
import io.clearway.app.config.LidarConfig;
import io.clearway.app.config.RecorderSettings;
import io.clearway.app.config.StateFolder;
import io.clearway.navigate.fleet.Wire;
import io.clearway.robot.Ports;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Code;
import io.clearway.robot.io.Drive;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.mission.Status;
import io.clearway.robot.protocol.Connection;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.Places;
import io.clearway.robot.protocol.PoseFrame;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.protocol.SightMessages;
import io.clearway.robot.protocol.SurveyMessage;
import io.clearway.robot.protocol.Topics;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.vda5050.VdaSettings;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One robot's daemon, connected to its broker. */
public final class LiveRobot implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveRobot.class);

    private enum DaemonCode implements Code {
        THREAD_DIED
    }

    /** Stands between a robot and its broker, to make a network worse on purpose. */
    public interface Interference {
        Interference NONE = new Interference() {};

        default Link outgoing(Link link) {
            return link;
        }

        default Session.Receiver incoming(Session.Receiver receiver) {
            return receiver;
        }
    }

    /** Where and how a robot runs. */
    public record Host(
            SystemClock clock,
            Broker broker,
            Topics topics,
            Scheduling scheduling,
            SystemdNotifier systemd,
            boolean homeAssistant,
            PoseFrame poseFrame,
            Places places,
            Optional<VdaSettings> vda5050) {
        public Host(
                SystemClock clock,
                Broker broker,
                Topics topics,
                Scheduling scheduling,
                SystemdNotifier systemd,
                boolean homeAssistant) {
            this(
                    clock,
                    broker,
                    topics,
                    scheduling,
                    systemd,
                    homeAssistant,
                    PoseFrame.UNNAMED,
                    Places.NONE,
                    Optional.empty());
        }
    }

    private final IdleCollector collector = new IdleCollector();
    private final RobotLink link;
    private final Optional<MasterLink> master;
    private final Robot robot;
    private final Daemon daemon;
    private final CompletableFuture<String> breakdown;
    private final Clock clock;
    private final PlaceHost place;
    private final Optional<LidarHookup> lidar;
    private @Nullable LiveRecorder recorder;

    public LiveRobot(RobotSetup setup, Drive wheels, PoseTiming timing, Host host, Interference interference) {
        this(
                setup,
                wheels,
                timing,
                host,
                interference,
                Optional.empty(),
                PlaceHost.simulated(StateFolder.of(host.topics.site(), setup.id())));
    }

    /** With {@code realLidar} it also takes scans, from a serial port or from the broker. */
    public LiveRobot(
            RobotSetup setup,
            Drive wheels,
            PoseTiming timing,
            Host host,
            Interference interference,
            Optional<LidarConfig> realLidar,
            PlaceHost place) {
        this.place = place;
        clock = host.clock;
        link = new RobotLink(host.broker, host.topics, setup.id());

        robot = Robot.assemble(
                setup,
                new Ports(
                        host.clock,
                        wheels,
                        new Connection(host.topics, interference.outgoing(link), timing, host.poseFrame, Wire::decode),
                        new RouteWorker(host.scheduling.ownsProcess() ? this::tidyUpAtRest : () -> {}),
                        new SplittableRandom(UUID.randomUUID().getLeastSignificantBits()).nextLong(1L << 31),
                        place.aids()));
        place.serve(
                robot,
                survey -> link.publish(host.topics.of(setup.id(), SurveyMessage.SUBJECT), survey, Link.Delivery.KEPT));
        robot.supervisor().addObserver(Observer.ofEvents(LiveRobot::log));
        robot.inbox().missions().name(host.places);
        master = host.vda5050.map(settings -> new MasterLink(
                host.broker,
                settings,
                robot,
                clock,
                request -> link.publish(host.topics.of(setup.id(), "action"), request, Link.Delivery.SURE)));
        daemon = new Daemon(robot, host.clock, host.scheduling, host.systemd);
        breakdown = ThreadDeaths.first().thenApply(this::stopFor);
        robot.lookout()
                .ifPresent(lookout -> lookout.addWatcher(
                        new SightMessages(link, host.topics.of(setup.id(), SightMessages.SUBJECT), clock)));
        lidar = realLidar.map(config -> new LidarHookup(config, robot, clock));
        link.start(robot, host.clock, interference.incoming(robot.inbox()::receive), () -> {
            master.ifPresent(MasterLink::start);
            if (host.homeAssistant) {
                HomeAssistant.discovery(host.topics, setup.id(), host.places)
                        .forEach((topic, config) -> link.publish(topic, config, Link.Delivery.KEPT));
            }
        });
    }

    /** Starts the flight recorder, unless its limit is 0. */
    public void record(RecorderSettings settings) {
        if (settings.limitBytes() > 0) {
            recorder = new LiveRecorder(robot, clock, settings.folder(), settings.limitBytes());
        }
    }

    /** No reset brings a thread back, so the robot takes no further goal. */
    private String stopFor(ThreadDeaths.Death death) {
        robot.interlock().trip(death.error());
        robot.supervisor().shutDown(death.sentence());
        robot.supervisor()
                .mailbox()
                .post(new Mail.Announce(Event.Type.FAULT, "", DaemonCode.THREAD_DIED.because(death.sentence())));
        return death.sentence();
    }

    /** Completes, with the reason, once the robot has been stopped because a thread of the process died. */
    public CompletableFuture<String> breakdown() {
        return breakdown;
    }

    private void tidyUpAtRest() {
        Status status = robot.supervisor().status();
        // With a route it could set off at any moment.
        if (status.resting() && status.route().isEmpty()) {
            collector.collectIfWorthwhile();
        }
    }

    private static void log(Event event) {
        if (event.isTrouble()) {
            LOG.warn("{}", event.line());
        } else {
            LOG.info("{}", event.line());
        }
    }

    public Robot robot() {
        return robot;
    }

    public RobotLink link() {
        return link;
    }

    public Daemon daemon() {
        return daemon;
    }

    @Override
    public void close() {
        daemon.close();
        master.ifPresent(MasterLink::close);
        link.close();
        place.close();
        lidar.ifPresent(LidarHookup::close);
        if (recorder != null) {
            recorder.close();
        }
    }
}
