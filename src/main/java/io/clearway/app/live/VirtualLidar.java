package io.clearway.app.live;

import io.clearway.adapter.realtime.FixedRate;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.core.geometry.Convex;
import io.clearway.core.model.State;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.drive.DriveSettings;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A simulated lidar on simulated wheels, in real time and on a thread of its own. */
public final class VirtualLidar implements AutoCloseable {
    private static final double STEP = DriveSettings.STEP;
    /** Wheel steps that are made up for after a stall, which is well within the wheels' history. */
    private static final int LONGEST_CATCH_UP = 100;

    private final FixedRate thread;
    private long observed;

    /** Starts it. The supplier gives the bodies of the other robots. */
    public VirtualLidar(
            SimulatedLidar lidar,
            VirtualHardware wheels,
            Supplier<List<Convex>> others,
            SystemClock clock,
            Consumer<Scan> receiver) {
        thread = new FixedRate("lidar", clock, STEP, STEP / 3, () -> {}, (now, missed) -> {
            long newest = wheels.newestStep();
            for (observed = Math.max(observed, newest - LONGEST_CATCH_UP); observed <= newest; observed++) {
                lidar.observe(observed * STEP, State.pose(wheels.stateAt(observed)), others.get(), receiver);
            }
        });
    }

    @Override
    public void close() {
        thread.close();
    }
}
