package io.clearway.robot.sight;

import io.clearway.core.scan.LidarSettings;
import io.clearway.robot.io.Reason;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.mission.Mailbox;
import java.util.Optional;

/** Judges whether a lidar can be driven on, and tells of each change once. */
final class LidarHealth {
    /** A scan is stale after this many seconds on its way, plus this many turns: one lost turn is borne. */
    private static final double DELIVERY = 0.15;

    private static final double TURNS = 2.5;

    private static final Reason NONE_YET = SightCode.NO_SCANS.because("waiting for the lidar's first scan");
    private static final Reason STALE =
            SightCode.STALE_SCANS.because("no fresh scans from the lidar; check its cable and its power");
    private static final Reason BLIND = SightCode.BLIND_LIDAR.because(
            "the lidar returns nothing where it should see something; check that it turns and is not covered");

    private final double timeout;
    private final Mailbox mailbox;
    private double scannedAt = Double.NEGATIVE_INFINITY;
    private boolean blind;
    private Optional<Reason> told = Optional.empty();

    LidarHealth(LidarSettings lidar, Mailbox mailbox) {
        timeout = DELIVERY + TURNS / lidar.rate();
        this.mailbox = mailbox;
    }

    /** Notes a scan by the time of its last beam, and returns whether it is fresh and in order. */
    boolean scanned(double time, double now) {
        boolean usable = time > scannedAt && Math.abs(now - time) <= timeout;
        scannedAt = usable ? time : scannedAt;
        return usable;
    }

    void setBlind(boolean isBlind) {
        blind = isBlind;
    }

    /** Why the robot must not move. */
    Optional<Reason> trouble(double now) {
        if (scannedAt == Double.NEGATIVE_INFINITY) {
            return Optional.of(NONE_YET);
        }
        Optional<Reason> trouble =
                now - scannedAt > timeout ? Optional.of(STALE) : blind ? Optional.of(BLIND) : Optional.empty();
        if (!trouble.equals(told)) {
            told = trouble;
            mailbox.post(trouble.map(why -> new Mail.Announce(Event.Type.FAULT, "", why))
                    .orElseGet(() ->
                            new Mail.Announce(Event.Type.NOTICE, "", SightCode.SCANS_BACK.because("scans are back"))));
        }
        return trouble;
    }
}
