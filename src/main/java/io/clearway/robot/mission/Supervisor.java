package io.clearway.robot.mission;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Fault;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.Reason;
import io.clearway.robot.io.Worker;
import io.clearway.robot.loop.ControlLoop;
import io.clearway.robot.loop.Interlock;
import io.clearway.robot.loop.Orders;
import io.clearway.robot.loop.Snapshot;
import io.clearway.robot.peers.FleetAgent;
import io.clearway.robot.peers.FleetNews;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.world.SpeedRules;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The step beside the control loop, which may allocate: it reads the mail, advances the mission, and issues orders. */
public final class Supervisor {
    /** Seconds between reports. */
    public static final double REPORT_PERIOD = 0.1;

    private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);

    private final RobotSetup setup;
    private final Clock clock;
    private final ControlLoop control;
    private final Interlock interlock;
    private final Supplier<World> worlds;
    private final FleetAgent fleet;
    private final Mailbox mailbox = new Mailbox();
    private final List<Feed> feeds = new CopyOnWriteArrayList<>();
    private final Audience audience;
    private final Reporter reporter;
    private final Mission mission;
    private final HandDriver hand;
    private final SpeedRules speedRules;
    private Snapshot snapshot;
    private Eyes eyes = Eyes.NONE;
    private boolean connected;
    private boolean staleReported;
    private boolean refusalReported;
    private Fault reportedFault = Fault.NONE;
    private int jumps;
    private Optional<String> blocker = Optional.empty();
    private volatile @Nullable Reason shutdown;
    private volatile Status status = Status.STARTING;

    public Supervisor(
            RobotSetup setup,
            Clock clock,
            Worker worker,
            ControlLoop control,
            Interlock interlock,
            Supplier<World> worlds,
            FleetAgent fleet) {
        this.setup = setup;
        this.clock = clock;
        this.control = control;
        this.interlock = interlock;
        this.worlds = worlds;
        this.fleet = fleet;
        audience = new Audience(setup.id());
        reporter = new Reporter(setup.spec(), audience);
        mission = new Mission(setup.forRoutes(), worker, audience);
        hand = new HandDriver(setup.forRoutes());
        speedRules = new SpeedRules(setup.zones().slowFor(setup.spec().limits().speed()));
        snapshot = control.latest();
    }

    public Mailbox mailbox() {
        return mailbox;
    }

    public SpeedRules speedRules() {
        return speedRules;
    }

    public void addFeed(Feed feed) {
        feeds.add(feed);
    }

    /** Gives the robot a lidar, before the first step. */
    public void seeWith(Eyes lidar) {
        eyes = lidar;
    }

    public void addObserver(Observer observer) {
        audience.add(observer);
    }

    public Status status() {
        return status;
    }

    /** From any thread: brake, drop the goal, and take no other. */
    public void shutDown(String reason) {
        shutdown = Cause.SHUTTING_DOWN.because(reason);
    }

    /** Runs once for each control step. An error in here stops the robot like any other fault. */
    public void step() {
        try {
            supervise(clock.now());
        } catch (RuntimeException | Error e) {
            interlock.trip(e);
        }
    }

    private void supervise(double now) {
        snapshot = control.latest();
        reportFaults();
        mailbox.drain(mail -> read(mail, now));
        Optional<Reason> fed = catchUp(now);
        World world = worlds.get();
        Optional<Reason> unseeing = eyes.look(now, snapshot, world);
        Optional<Reason> hold = fed.or(() -> unseeing).or(() -> holdReason(now));
        noticeJump();
        mission.advance(
                now,
                hold,
                () -> new Leg.View(
                        now,
                        snapshot,
                        world,
                        fleet.neighbours(snapshot, now),
                        fleet.roundTrip(),
                        blocker.isPresent(),
                        this::nameOf,
                        eyes));
        Optional<Route> planned = hand.advance(
                        now, hold.isPresent() || latched().isPresent(), snapshot, () -> eyes.forSearch(world))
                .or(() -> mission.leg().flatMap(Leg::route));
        Optional<Route> route = eyes.steer(
                planned,
                hold.isEmpty() && mission.leg().filter(leg -> !leg.parked()).isPresent());
        Optional<Route> claimed = route.filter(any -> hold.isEmpty());
        FleetAgent.Leeway leeway = fleet.leeway(snapshot, claimed, now);
        blocker = leeway.blocker();
        control.obey(eyes.guard(new Orders(
                now,
                world,
                speedRules.caps(),
                route.orElse(null),
                mission.leg().map(Leg::reserve).orElse(0.0),
                hold.isPresent(),
                jumps,
                leeway.territory(),
                leeway.version(),
                leeway.routeLimit(),
                leeway.peers(),
                null)));
        fleet.speak(snapshot, mission.leg().map(Leg::purpose), claimed, now, shutdown != null);
        status = describe(hold, route);
        reporter.update(now, snapshot, status, world, eyes);
    }

    /** Gives every feed its turn, and returns the first reason to hold. */
    private Optional<Reason> catchUp(double now) {
        Optional<Reason> first = Optional.empty();
        for (Feed feed : feeds) {
            Optional<Reason> hold = feed.catchUp(now);
            first = first.isPresent() ? first : hold;
        }
        return first;
    }

    private String nameOf(Convex piece) {
        return feeds.stream()
                .flatMap(feed -> feed.nameOf(piece).stream())
                .findFirst()
                .orElseGet(() -> Text.format("the obstacle near (%.2f, %.2f)", piece.x(0), piece.y(0)));
    }

    private void read(Mail mail, double now) {
        if (mail instanceof Mail.FromFleet from) {
            if (from.news() instanceof FleetNews.Heard heard) {
                eyes.hear(heard.message(), now);
            }
            fleet.hear(from.news(), now)
                    .forEach(notice ->
                            audience.announce(notice.refusal() ? Event.Type.REFUSED : Event.Type.NOTICE, notice.why()));
        } else if (mail instanceof Mail.Announce news) {
            audience.announce(news.type(), news.id(), news.why());
        } else if (mail instanceof Mail.Connected) {
            setConnected(true);
        } else if (mail instanceof Mail.Disconnected lost) {
            disconnect(lost.reason());
        } else if (mail instanceof Command.Steer steering) {
            hand.take(steering, now, mission);
        } else if (mail instanceof Command.Errand errand) {
            hand.letGo();
            mission.take(
                    errand,
                    latched()
                            .map(why -> interlock.fault() == Fault.NONE
                                    ? why
                                    : why.reworded(why.sentence() + "; send a reset first")),
                    now + fleet.timeToHearPeers());
        } else if (mail instanceof Command.Adjustment adjustment) {
            mission.adjust(adjustment);
        } else if (mail instanceof Command.Cancel) {
            hand.letGo();
            mission.cancel();
        } else if (mail instanceof Command.Reset reset) {
            reset(reset.trips());
        }
    }

    private void setConnected(boolean up) {
        connected = up;
        audience.tell(observer -> observer.connectionChanged(up));
        fleet.setConnected(up);
    }

    private void disconnect(String reason) {
        boolean lost = connected;
        setConnected(false);
        if (lost) {

            audience.announce(Event.Type.FAULT, Cause.BROKER_LOST.because("lost the broker: " + reason));
            mission.brokerLost();
        }
    }

    private void reset(long trips) {
        reportFaults();
        if (snapshot.driveFault != Fault.NONE) {
            audience.announce(
                    Event.Type.REFUSED, snapshot.driveFault.because("reset: " + snapshot.driveFault.reason()));
        } else if (interlock.reset(trips)) {
            reportedFault = Fault.NONE;
            mission.forgetOutcome();
            audience.announce(Event.Type.RESET, Cause.RESET.because(""));
        } else {
            audience.announce(
                    Event.Type.REFUSED, Cause.STOPPED_AGAIN.because("reset: the robot was stopped again after it"));
        }
    }

    private void reportFaults() {
        Optional<Throwable> cause = interlock.takeCause();
        Fault fault = interlock.fault();
        if (fault != reportedFault && fault != Fault.NONE) {
            cause.ifPresent(error -> {
                LOG.error("{}: {}", setup.id(), Text.oneLine(error.toString()));
                LOG.debug("The error's stack", error);
            });
            audience.announce(
                    fault.isEmergencyStop() ? Event.Type.ESTOP : Event.Type.FAULT, fault.because(fault.reason()));
        }
        reportedFault = fault;
        if (snapshot.located && snapshot.stale != staleReported) {
            staleReported = snapshot.stale;
            if (snapshot.stale) {
                audience.announce(
                        Event.Type.FAULT, Cause.STALE_POSE.because("stale pose: stopping until poses return"));
            } else {
                audience.announce(Event.Type.NOTICE, Cause.POSES_BACK.because("poses are back"));
            }
        }
        if (!refusalReported && fleet.refusal().isPresent()) {
            refusalReported = true;
            audience.announce(Event.Type.FAULT, fleet.refusal().get());
        }
        latched().ifPresent(why -> mission.end(Event.Type.FAILED, why));
    }

    /** Why the robot takes no goal. */
    private Optional<Reason> latched() {
        return Optional.ofNullable(shutdown)
                .or(fleet::refusal)
                .or(() -> Optional.of(interlock.fault())
                        .filter(fault -> fault != Fault.NONE)
                        .map(fault -> fault.because(fault.reason())));
    }

    /** Why the robot cannot move just now. */
    private Optional<Reason> holdReason(double now) {
        if (!connected) {
            return Optional.of(Cause.NO_BROKER.because("no connection to the broker"));
        }
        if (snapshot.located && snapshot.stale) {
            return Optional.of(Cause.STALE_POSE.because("stale pose"));
        }
        return !snapshot.settled || snapshot.stale
                ? Optional.of(Cause.NO_POSES.because("waiting for poses"))
                : fleet.silence(now);
    }

    private void noticeJump() {
        if (snapshot.jumps != jumps) {
            jumps = snapshot.jumps;
            audience.announce(Event.Type.NOTICE, Cause.POSE_JUMPED.because("the pose jumped; stopping to plan again"));
            mission.leg().ifPresent(Leg::dropRoute);
        }
    }

    private Status describe(Optional<Reason> hold, Optional<Route> route) {
        Optional<Command.GoTo> task = mission.task();
        boolean resting = State.resting(snapshot.state);
        Optional<Reason> why = latched();
        Mode mode;
        if (why.isPresent()) {
            mode = interlock.fault().isEmergencyStop() ? Mode.ESTOP : Mode.FAULT;
        } else if (task.isEmpty()) {
            mode = resting ? Mode.IDLE : Mode.DRIVING;
            why = hold.or(mission::waiting)
                    .or(hand::reason)
                    .or(() -> mission.outcome()
                            .filter(event -> event.type() == Event.Type.FAILED)
                            .map(event -> event.why().reworded("last goal failed: " + event.reason())));
        } else {
            why = hold.or(mission::waiting)
                    .or(() -> blocker.filter(any -> resting)
                            .map(peer -> Cause.WAITING_FOR_PEER.because("waiting for " + Text.quote(peer))));
            mode = why.isPresent() || route.isEmpty() ? Mode.WAITING : Mode.DRIVING;
            why = why.or(eyes::detour).or(() -> mission.leg().flatMap(Leg::reason));
        }
        return new Status(mode, why, resting, task, mission.outcome(), route, mission.progress(snapshot));
    }
}
