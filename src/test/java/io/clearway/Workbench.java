package io.clearway;

import io.clearway.adapter.sim.StepMeter;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.fleet.Wire;
import io.clearway.robot.Ports;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.Worker;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.protocol.Connection;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.protocol.Topics;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** One robot's software on any wheels, alone on a virtual clock, with a broker that only echoes. */
public final class Workbench implements Clock, Link, Worker {

    public final List<Event> events = new ArrayList<>();
    /** The last payload on each topic. */
    public final Map<String, byte[]> latest = new HashMap<>();

    public final Robot robot;
    /** Bytes that the ticks have allocated, and messages published. */
    public long allocated;

    public int published;
    public int steps;

    public Workbench(RobotSetup setup, Drive wheels) {
        robot = Robot.assemble(
                setup,
                new Ports(
                        this,
                        wheels,
                        new Connection(new Topics("s"), this, new PoseTiming(this, true, 0), Wire::decode),
                        this,
                        1));
        robot.supervisor().addObserver(Observer.ofEvents(events::add));
        robot.inbox().connected();
    }

    public void step() {
        long before = StepMeter.allocated();
        boolean ticked = robot.control().tick(now(), 0);
        allocated += StepMeter.allocated() - before;
        if (ticked) {
            robot.supervisor().step();
        }
        steps++;
    }

    @Override
    public double now() {
        return steps * DriveSettings.STEP;
    }

    @Override
    public double wall() {
        return now();
    }

    @Override
    public void publish(String topic, byte[] payload, Delivery delivery) {
        published++;
        latest.put(topic, payload);
        if (delivery == Delivery.LATEST) {
            robot.inbox().receive(topic, payload, false);
        }
    }

    @Override
    public void rollCall(int number) {
        robot.inbox().rollCallDone(number);
    }

    @Override
    public <T> CompletableFuture<T> submit(Supplier<T> job) {
        return CompletableFuture.completedFuture(job.get());
    }
}
