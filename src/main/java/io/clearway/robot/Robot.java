package io.clearway.robot;

import io.clearway.core.motion.Goal;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.fleet.Identity;
import io.clearway.robot.io.PoseQueue;
import io.clearway.robot.loop.ControlLoop;
import io.clearway.robot.loop.Interlock;
import io.clearway.robot.mission.Command;
import io.clearway.robot.mission.OverloadNotice;
import io.clearway.robot.mission.Supervisor;
import io.clearway.robot.peers.FleetAgent;
import io.clearway.robot.place.Positioning;
import io.clearway.robot.protocol.FleetChannel;
import io.clearway.robot.protocol.Inbox;
import io.clearway.robot.protocol.MapMessage;
import io.clearway.robot.protocol.Telemetry;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.sight.Lookout;
import io.clearway.robot.world.PublishedObstacles;
import java.util.Optional;

/** A robot's parts, wired to its ports. Whoever owns it calls the control loop and the supervisor. */
public record Robot(
        RobotSetup setup,
        ControlLoop control,
        Supervisor supervisor,
        Inbox inbox,
        Interlock interlock,
        PoseQueue poses,
        PublishedObstacles obstacles,
        Optional<Lookout> lookout,
        Optional<Positioning> positioning)
        implements AutoCloseable {

    public static Robot assemble(RobotSetup setup, Ports ports) {
        Interlock interlock = new Interlock(ports.drive()::cut);
        PoseQueue poses = new PoseQueue();
        PublishedObstacles obstacles = new PublishedObstacles(setup.zones().closing(setup.world()));
        ControlLoop control = new ControlLoop(setup, ports.drive(), poses, interlock);
        MapMessage map = setup.makesMap()
                ? MapMessage.ofOwnFrame(setup.world(), setup.id(), ports.session())
                : new MapMessage(setup.world());
        Identity identity = new Identity(
                setup.id(),
                ports.session(),
                map.digest(),
                setup.priority(),
                setup.spec().body());
        FleetAgent fleet = new FleetAgent(setup.spec(), identity, new FleetChannel(ports.connection()));
        Supervisor supervisor =
                new Supervisor(setup, ports.clock(), ports.worker(), control, interlock, obstacles::world, fleet);
        Inbox inbox = new Inbox(
                setup.id(),
                ports.clock(),
                ports.connection(),
                supervisor.mailbox(),
                interlock,
                poses,
                obstacles,
                supervisor.speedRules());
        supervisor.addFeed(inbox);
        supervisor.addFeed(new OverloadNotice(control, supervisor.mailbox()));
        Optional<Lookout> lookout =
                setup.lidar().map(lidar -> new Lookout(setup, lidar, control, supervisor.mailbox()));
        lookout.ifPresent(supervisor::addFeed);
        lookout.ifPresent(supervisor::seeWith);
        Optional<Positioning> positioning = setup.lidar()
                .filter(any -> setup.locates())
                .map(lidar -> new Positioning(setup, lidar, ports.placeAids(), poses, supervisor.mailbox()));
        positioning.ifPresent(place -> {
            lookout.orElseThrow().addListener(place);
            supervisor.addFeed(place);
            inbox.direct().onPose(place::tell);
        });
        supervisor.addObserver(new Telemetry(setup, ports.clock(), ports.connection(), map.with(setup), inbox));
        return new Robot(setup, control, supervisor, inbox, interlock, poses, obstacles, lookout, positioning);
    }

    /** Hands over a copy of a scan, from any thread. A robot that was set up without a lidar ignores it. */
    public void see(Scan scan) {
        if (lookout.isPresent()) {
            lookout.get().scans().offer(scan);
        }
    }

    /** Gives a goal without the broker. */
    public void goTo(String id, Goal goal) {
        supervisor.mailbox().post(new Command.GoTo(id, goal));
    }

    /** Gives a mission without the broker. */
    public void send(Command.Errand errand) {
        supervisor.mailbox().post(errand);
    }

    /** Releases the interlock without the broker. */
    public void reset() {
        supervisor.mailbox().post(new Command.Reset(interlock.trips()));
    }

    @Override
    public void close() {
        control.close();
    }
}
