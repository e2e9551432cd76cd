package io.clearway.robot.io;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.Tape;
import io.clearway.navigate.estimate.PoseBatch;
import io.clearway.navigate.estimate.PoseCovariance;
import io.clearway.navigate.estimate.PoseFix;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries poses to the control thread, which takes them without a lock. When it is full, new poses are refused. */
public final class PoseQueue {
    private static final int CAPACITY = 64;

    private final PoseFix[] slots =
            Stream.generate(PoseFix::new).limit(CAPACITY).toArray(PoseFix[]::new);
    private final Tape copier = new Tape(Tape.sizeOf(new PoseFix()));
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();

    /** Adds a pose that was true at a known time on the control loop's clock, if there is room. */
    public boolean offer(Pose pose, double time) {
        return offer(pose, time, true, null);
    }

    /** The arguments are those of {@link PoseFix}. */
    public synchronized boolean offer(Pose pose, double time, boolean timed, @Nullable PoseCovariance covariance) {
        long next = written.get();
        if (next - read.get() == CAPACITY) {
            return false;
        }
        slots[(int) (next % CAPACITY)].set(pose, time, timed, covariance);
        written.set(next + 1);
        return true;
    }

    /** Replaces a batch's poses with the oldest that are waiting. */
    public void drainInto(PoseBatch batch) {
        batch.clear();
        for (long next = read.get(); next < written.get() && batch.size() < PoseBatch.CAPACITY; next++) {
            copier.save(slots[(int) (next % CAPACITY)]);
            copier.restore(batch.add());
            read.set(next + 1);
        }
    }
}
