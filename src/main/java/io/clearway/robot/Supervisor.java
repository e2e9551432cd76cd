package io.clearway.robot;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import io.clearway.navigate.fleet.Territory;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Everything about a robot that may allocate or take long: commands, the mission, the fleet, and telemetry. */
public final class Supervisor {
    /** Seconds between state messages. */
    public static final double STATE_PERIOD = 0.1;

    private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);

    /**
     * How the robot stands, for any thread to read.
     *
     * @param outcome how its last goal ended, if it has ended and nothing more is asked of the robot
     */
    public record Status(Mode mode, String reason, boolean resting, Optional<Event> outcome, Optional<Route> route) {}

    private final RobotSetup setup;
    private final Ports ports;
    private final ControlLoop control;
    private final SnapshotExchange snapshots;
    private final Interlock interlock;
    private final Inbox inbox;
    private final LiveObstacles obstacles;
    private final Telemetry telemetry;
    private final FleetDesk fleet;
    private Snapshot snapshot;
    private @Nullable Mission mission;
    private @Nullable Event outcome;
    private boolean connected;
    private boolean staleReported;
    private boolean refusalReported;
    private Fault reportedFault = Fault.NONE;
    private int jumps;
    private String blocker = "";
    private volatile String stopReason = "";
    private volatile Status status = new Status(Mode.IDLE, "starting", true, Optional.empty(), Optional.empty());

    Supervisor(
            RobotSetup setup,
            Ports ports,
            ControlLoop control,
            SnapshotExchange snapshots,
            Interlock interlock,
            Inbox inbox,
            LiveObstacles obstacles) {
        this.setup = setup;
        this.ports = ports;
        this.control = control;
        this.snapshots = snapshots;
        this.interlock = interlock;
        this.inbox = inbox;
        this.obstacles = obstacles;
        telemetry = new Telemetry(setup, ports);
        fleet = new FleetDesk(setup, ports, telemetry);
        snapshot = snapshots.latest();
    }

    public Status status() {
        return status;
    }

    /** From any thread: brake, drop the goal, and take no other. */
    public void shutDown(String reason) {
        stopReason = reason;
    }

    /** Runs once for each control step. An error in here stops the robot like any other fault. */
    public void step() {
        try {
            supervise(ports.clock().now());
        } catch (RuntimeException | Error e) {
            interlock.trip(e);
        }
    }

    private void supervise(double now) {
        snapshot = snapshots.latest();
        reportFaults();
        inbox.drain(mail -> read(mail, now));
        String pause = inbox.takeObstacles() ? pauseReason(now) : "taking in new obstacles";
        World world = obstacles.world();
        advanceMission(now, world, pause);
        Route route = mission == null ? null : mission.route();
        Route claimed = pause.isEmpty() ? route : null;
        Territory.Permit permit = fleet.permit(snapshot, claimed, now);
        blocker = permit.blocker();
        boolean solid = setup.spec().body().solid();
        control.obey(new Orders(
                now,
                world,
                route,
                !pause.isEmpty(),
                jumps,
                solid ? null : permit.regions().toArray(Polygon[]::new),
                permit.version(),
                solid ? Double.POSITIVE_INFINITY : permit.routeLimit(),
                fleet.movingObstacles(snapshot.state, now)));
        if (!solid) {
            fleet.speak(snapshot, mission, claimed, now, !stopReason.isEmpty());
        }
        status = describe(pause, route);
        telemetry.route(route);
        telemetry.state(now, snapshot, status.mode, status.reason, world, inbox.refused());
    }

    private void read(Mail mail, double now) {
        if (mail instanceof Mail.Heard heard) {
            fleet.member.hear(heard.message(), now);
        } else if (mail instanceof Mail.Presence presence) {
            fleet.member.setOnline(presence.robot(), presence.online());
        } else if (mail instanceof Mail.RollCallDone done) {
            fleet.member.rollCallDone(done.number());
        } else if (mail instanceof Mail.Clear clear && fleet.member.clear(clear.robot(), now)) {
            telemetry.event(Event.Type.NOTICE, "", "the claim of " + Text.quote(clear.robot()) + " was cleared");
        } else if (mail instanceof Mail.Connection connection) {
            setConnected(connection);
        } else if (mail instanceof Mail.Refused refused) {
            telemetry.event(Event.Type.REFUSED, refused.id(), refused.reason());
        } else if (mail instanceof Mail.GoTo order) {
            accept(order, now);
        } else if (mail instanceof Mail.Cancel && !endMission(Event.Type.CANCELLED, "by command")) {
            telemetry.event(Event.Type.CANCELLED, "", "there was no goal");
        } else if (mail instanceof Mail.Reset reset) {
            reset(reset.trips());
        }
    }

    private void setConnected(Mail.Connection connection) {
        boolean lost = connected && !connection.up();
        connected = connection.up();
        telemetry.setConnected(connected);
        fleet.member.setConnected(connected);
        if (lost) {
            // A cancel or an emergency stop may have been missed, so the goal does not outlive the connection.
            telemetry.event(Event.Type.FAULT, "", "lost the broker: " + connection.reason());
            endMission(Event.Type.FAILED, "lost the broker");
        }
    }

    private void accept(Mail.GoTo order, double now) {
        String latched = latchedReason();
        if (!latched.isEmpty()) {
            outcome = new Event(setup.id(), Event.Type.REFUSED, order.id(), latched);
            telemetry.event(
                    Event.Type.REFUSED,
                    order.id(),
                    latched + (interlock.fault() == Fault.NONE ? "" : "; send a reset first"));
            return;
        }
        endMission(Event.Type.CANCELLED, "replaced by " + order.id());
        mission = new Mission(
                order.id(), order.goal(), setup.forRoutes(), ports.worker(), telemetry, now, fleet.timeToHearPeers());
        outcome = null;
        telemetry.event(Event.Type.ACCEPTED, order.id(), "");
    }

    private void reset(long trips) {
        reportFaults();
        if (snapshot.stopPressed) {
            telemetry.event(Event.Type.REFUSED, "", "reset: " + Fault.STOP_PIN.reason());
        } else if (interlock.reset(trips)) {
            reportedFault = Fault.NONE;
            outcome = mission == null ? null : outcome;
            telemetry.event(Event.Type.RESET, "", "");
        } else {
            telemetry.event(Event.Type.REFUSED, "", "reset: the robot was stopped again after it");
        }
    }

    private void reportFaults() {
        Throwable cause = interlock.takeCause();
        Fault fault = interlock.fault();
        if (fault != reportedFault && fault != Fault.NONE) {
            if (cause != null) {
                LOG.error("{}: {}", setup.id(), Text.oneLine(cause.toString()));
                LOG.debug("The error's stack", cause);
            }
            telemetry.event(fault.isEmergencyStop() ? Event.Type.ESTOP : Event.Type.FAULT, "", fault.reason());
        }
        reportedFault = fault;
        if (snapshot.located && snapshot.stale != staleReported) {
            staleReported = snapshot.stale;
            telemetry.event(
                    snapshot.stale ? Event.Type.FAULT : Event.Type.NOTICE,
                    "",
                    snapshot.stale ? "stale pose: stopping until poses return" : "poses are back");
        }
        if (!refusalReported && fleet.member.refusal().isPresent()) {
            refusalReported = true;
            telemetry.event(Event.Type.FAULT, "", latchedReason());
        }
        if (!latchedReason().isEmpty()) {
            endMission(Event.Type.FAILED, latchedReason());
        }
    }

    /** Why the robot takes no goal, or "". */
    private String latchedReason() {
        return !stopReason.isEmpty()
                ? stopReason
                : fleet.member
                        .refusal()
                        .map(reason -> "cannot join the fleet: " + reason)
                        .orElse(interlock.fault().reason());
    }

    /** Why the robot cannot move just now, or "". */
    private String pauseReason(double now) {
        if (!connected) {
            return "no connection to the broker";
        }
        if (!snapshot.settled || snapshot.stale) {
            return snapshot.located && snapshot.stale ? "stale pose" : "waiting for poses";
        }
        return setup.spec().body().solid() ? "" : fleet.member.silence(now).orElse("");
    }

    private void advanceMission(double now, World world, String pause) {
        if (snapshot.jumps != jumps) {
            jumps = snapshot.jumps;
            telemetry.event(Event.Type.NOTICE, "", "the pose jumped; stopping to plan again");
            if (mission != null) {
                mission.dropRoute();
            }
        }
        Mission current = mission;
        if (current == null) {
            return;
        }
        if (pause.isEmpty()) {
            current.step(new Mission.View(
                    now, snapshot, world, fleet.neighbours(snapshot, now), fleet.member.roundTrip(), blocker));
        } else {
            current.pause(now, pause);
        }
        if (!current.failure().isEmpty()) {
            endMission(Event.Type.FAILED, current.failure());
        }
    }

    /** Returns whether that was worth an event: a goal that has been reached has had its last one. */
    private boolean endMission(Event.Type type, String reason) {
        Mission ended = mission;
        if (ended == null) {
            return false;
        }
        ended.cancel();
        mission = null;
        outcome = ended.parked() ? arrival(ended) : new Event(setup.id(), type, ended.id, reason);
        if (!ended.parked()) {
            telemetry.event(
                    ended.arrived() ? Event.Type.NOTICE : type,
                    ended.id,
                    (ended.arrived() ? "not returning to the goal: " : "") + reason);
        }
        return !ended.parked();
    }

    private Event arrival(Mission reached) {
        return new Event(setup.id(), Event.Type.ARRIVED, reached.id, "");
    }

    private Status describe(String pause, @Nullable Route route) {
        Mission current = mission;
        boolean resting = State.resting(snapshot.state);
        Optional<Event> ended =
                Optional.ofNullable(current == null ? outcome : current.parked() ? arrival(current) : null);
        Mode mode;
        String reason;
        if (!latchedReason().isEmpty()) {
            mode = interlock.fault().isEmergencyStop() ? Mode.ESTOP : Mode.FAULT;
            reason = latchedReason();
        } else if (current == null || current.parked()) {
            mode = resting ? Mode.IDLE : Mode.DRIVING;
            reason = !pause.isEmpty()
                    ? pause
                    : ended.filter(event -> event.type() == Event.Type.FAILED)
                            .map(event -> "last goal failed: " + event.reason())
                            .orElse("");
        } else if (!pause.isEmpty() || (resting && !blocker.isEmpty())) {
            mode = Mode.WAITING;
            reason = pause.isEmpty() ? "waiting for " + Text.quote(blocker) : pause;
        } else {
            mode = route == null ? Mode.WAITING : Mode.DRIVING;
            reason = current.reason();
        }
        return new Status(mode, reason, resting, ended, Optional.ofNullable(route));
    }
}
