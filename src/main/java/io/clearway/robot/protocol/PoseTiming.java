package io.clearway.robot.protocol;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import io.clearway.navigate.estimate.PoseSettings;
import io.clearway.robot.io.Clock;

/**
 * Works out when a pose was true. A stamp in Unix seconds is believed. A small one is taken for a clock that counts
 * from the sender's start, and is lined up by the quickest delivery seen.
 */
public final class PoseTiming {
    private static final double UNIX_FROM = 1e9;
    private static final double LATE = 0.25;
    private static final double REANCHOR_AFTER = 3;
    private static final double EARLY_ALLOWED = 0.05;
    /** The share by which two clocks may run apart. */
    private static final double DRIFT = 1e-4;

    private final Clock clock;
    private final boolean useStamps;
    private final double delay;
    private final String key;
    private double offset = Double.POSITIVE_INFINITY;
    private double lastStamp;
    private double lateOffset;
    private double lateSince;

    /** @param delay the usual age of a pose on arrival, for those without a Unix stamp */
    public PoseTiming(Clock clock, boolean useStamps, double delay) {
        this(clock, useStamps, delay, "pose.stamps");
    }

    /** @param key the setting that turns stamps off, for the error message */
    PoseTiming(Clock clock, boolean useStamps, double delay, String key) {
        this.key = key;
        this.clock = clock;
        this.useStamps = useStamps;
        this.delay = delay;
    }

    /** Whether a stamp tells when its pose was true, with no delay left to guess. */
    public boolean believes(double stamp) {
        return useStamps && stamp >= UNIX_FROM;
    }

    /** The time on {@link Clock#now} at which a pose that has just arrived was true. */
    public double timeOf(double stamp) {
        double now = clock.now();
        if (!useStamps || Double.isNaN(stamp)) {
            return now - delay;
        }
        if (stamp < UNIX_FROM) {
            // A sender's clock that was paused shows as poses that keep coming, all equally late.
            boolean steadilyLate = now - stamp - offset > LATE && Math.abs(now - stamp - lateOffset) < LATE / 2;
            if (!steadilyLate) {
                lateOffset = now - stamp;
                lateSince = now;
            }
            boolean restarted = stamp < lastStamp - PoseSettings.MAX_TIMEOUT || now - lateSince > REANCHOR_AFTER;
            offset = Math.min(
                    restarted ? Double.POSITIVE_INFINITY : offset + DRIFT * Math.max(0, stamp - lastStamp),
                    now - stamp);
            lastStamp = stamp;
            return stamp + offset - delay;
        }
        double age = clock.wall() - stamp;
        if (age < -EARLY_ALLOWED || age > PoseSettings.MAX_TIMEOUT) {
            throw new BadInput(Text.format(
                    "its stamp is %.2f s %s; send Unix seconds and synchronise the clocks, or set %s: false",
                    Math.abs(age), age < 0 ? "in the future" : "old", key));
        }
        return now - Math.max(age, 0);
    }
}
