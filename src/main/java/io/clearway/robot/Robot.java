package io.clearway.robot;

/** A robot's parts, wired to its ports. Whoever owns it calls the control loop and the supervisor. */
public record Robot(
        RobotSetup setup,
        ControlLoop control,
        Supervisor supervisor,
        Inbox inbox,
        Interlock interlock,
        LiveObstacles obstacles)
        implements AutoCloseable {
    public static Robot assemble(RobotSetup setup, Ports ports) {
        Interlock interlock = new Interlock(ports.base());
        SnapshotExchange snapshots = new SnapshotExchange(setup.spec().tuning().horizon());
        LiveObstacles obstacles = new LiveObstacles(setup.world());
        ControlLoop control = new ControlLoop(setup, ports.base(), interlock, snapshots);
        Inbox inbox = new Inbox(setup.id(), ports, interlock, obstacles);
        return new Robot(
                setup,
                control,
                new Supervisor(setup, ports, control, snapshots, interlock, inbox, obstacles),
                inbox,
                interlock,
                obstacles);
    }

    @Override
    public void close() {
        control.close();
    }
}
