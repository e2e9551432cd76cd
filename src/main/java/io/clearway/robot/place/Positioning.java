package io.clearway.robot.place;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.PoseHistory;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.estimate.PoseCovariance;
import io.clearway.navigate.locate.Fix;
import io.clearway.navigate.locate.Locator;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.PlaceKeeper;
import io.clearway.navigate.locate.PoseMatrix;
import io.clearway.navigate.locate.Returns;
import io.clearway.navigate.mapping.LiveMapper;
import io.clearway.navigate.mapping.Survey;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.PoseQueue;
import io.clearway.robot.io.Reason;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.mission.Mailbox;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.sight.Lookout;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a robot's scans into its poses, and holds it while it does not know where it is. One scan is matched at a time,
 * and of those that come meanwhile only the newest waits, so a slow board falls no further behind.
 */
public final class Positioning implements Feed, Lookout.ScanListener {
    /** Scans in a row without a place after which that is worth an event. The robot brakes at the first. */
    private static final int LOST_AFTER = 3;
    /** Metres plus radians within which the pose filter has taken up a new place. */
    private static final double TAKEN_UP = 0.1;

    /** A scan in the robot's frame at its middle, and where the wheels put the robot then. */
    private record View(Returns returns, double time, Pose odometry) {}

    private record Result(View view, Fix fix) {}

    private final RobotSetup setup;
    private final Pose mount;
    private final Returns.Region body;
    private final PlaceAids aids;
    private final PoseQueue poses;
    private final Mailbox mailbox;
    private final AtomicReference<@Nullable Pose> told = new AtomicReference<>();
    private volatile Optional<Survey> survey = Optional.empty();
    private volatile Optional<Pose> place = Optional.empty();

    // These belong to the matcher's thread.
    private @Nullable PlaceKeeper keeper;
    private @Nullable Pose lastOdometry;
    private int keyScans;

    // These belong to the supervisor's thread.
    private @Nullable PoseHistory history;
    private @Nullable View waiting;
    private @Nullable CompletableFuture<Result> matching;
    private Optional<Reason> hold = Optional.of(PlaceCode.LOCATING.because("waiting for scans to find its place by"));
    private boolean sure;
    private boolean everSure;
    private int misses;

    public Positioning(RobotSetup setup, LidarSettings lidar, PlaceAids aids, PoseQueue poses, Mailbox mailbox) {
        this.setup = setup;
        this.aids = aids;
        this.poses = poses;
        this.mailbox = mailbox;
        mount = lidar.mount();
        body = Returns.Region.of(setup.spec().body());
    }

    /** From any thread: a user's word for roughly where the robot is. */
    public void tell(Pose pose) {
        told.set(pose);
    }

    /** From any thread: the map so far, if the robot is making one. It is another object whenever the map has changed. */
    public Optional<Survey> survey() {
        return survey;
    }

    /** From any thread: where the last scan put the robot. */
    public Optional<Pose> place() {
        return place;
    }

    @Override
    public void scanned(Scan scan, PoseHistory poseHistory) {
        history = poseHistory;
        if (scan.size() > 0 && !poseHistory.isEmpty()) {
            double time = (scan.time(0) + scan.time(scan.size() - 1)) / 2;
            waiting = new View(
                    Returns.of(scan, time, poseHistory::odometryAt, mount, body), time, poseHistory.odometryAt(time));
        }
    }

    @Override
    public Optional<Reason> catchUp(double now) {
        collect();
        View view = waiting;
        if (matching == null && view != null) {
            waiting = null;
            Optional<Pose> word = Optional.ofNullable(told.getAndSet(null));
            if (word.isPresent()) {
                sure = false;
                misses = 0;
                hold = Optional.of(PlaceCode.LOCATING.because("checking the place that it was given"));
            }
            matching = CompletableFuture.supplyAsync(() -> match(view, word), aids.matcher());
            collect();
        }
        return hold;
    }

    private Result match(View view, Optional<Pose> word) {
        if (keeper == null) {
            keeper = setup.makesMap()
                    ? new LiveMapper(setup.start())
                    : new Locator(
                            aids.surfaces().apply(setup.world()),
                            Odometry.WHEELS,
                            Stream.concat(aids.remembered().stream(), Stream.of(setup.start()))
                                    .toList());
        }
        word.ifPresent(keeper::startAt);
        Fix fix = keeper.step(
                Odometry.step(lastOdometry == null ? view.odometry : lastOdometry, view.odometry), view.returns);
        lastOdometry = view.odometry;
        place = fix instanceof Fix.Known known ? Optional.of(known.pose()) : Optional.empty();
        if (fix instanceof Fix.Known known) {
            PoseMatrix doubt = known.scanCovariance();
            poses.offer(
                    new Pose(
                            known.pose().x(),
                            known.pose().y(),
                            State.wrap(known.pose().yaw())),
                    view.time,
                    true,
                    new PoseCovariance(doubt.xx(), doubt.xy(), doubt.yy(), doubt.xa(), doubt.ya(), doubt.aa()));
        }
        if (keeper instanceof LiveMapper mapper && mapper.keyScans() != keyScans) {
            keyScans = mapper.keyScans();
            survey = Optional.of(mapper.survey());
        }
        return new Result(view, fix);
    }

    /** An error of the matcher is thrown here, where it stops the robot like any other. */
    private void collect() {
        CompletableFuture<Result> job = matching;
        if (job == null || !job.isDone()) {
            return;
        }
        matching = null;
        Result result = job.join();
        if (result.fix instanceof Fix.Known known) {
            found(known.pose(), result.view);
        } else if (result.fix instanceof Fix.Unknown doubt) {
            missed(doubt);
        }
    }

    private void found(Pose pose, View view) {
        // Until the filter has come round to a new place, the robot would drive by the old one.
        if (!sure
                && (history == null || Odometry.size(Odometry.step(pose, history.hindsightAt(view.time))) > TAKEN_UP)) {
            hold = Optional.of(PlaceCode.LOCATING.because("taking up its place"));
            return;
        }
        if (!sure) {
            announce(
                    Event.Type.NOTICE,
                    PlaceCode.LOCATED.because(Text.format(
                            "%s at (%.2f, %.2f, %.2f)",
                            setup.makesMap() ? "mapping" : "located", pose.x(), pose.y(), State.wrap(pose.yaw()))));
        }
        sure = everSure = true;
        misses = 0;
        hold = Optional.empty();
    }

    private void missed(Fix.Unknown doubt) {
        Reason why = (everSure ? PlaceCode.LOST : PlaceCode.LOCATING)
                .because((everSure ? "lost: " : "finding its place: ")
                        + doubt.reason()
                        + (doubt == Fix.Unknown.BLIND ? "" : "; set its pose, or move it to a more distinct place"));
        hold = Optional.of(why);
        if (++misses == LOST_AFTER) {
            sure = false;
            announce(everSure ? Event.Type.FAULT : Event.Type.NOTICE, why);
        }
    }

    private void announce(Event.Type type, Reason why) {
        mailbox.post(new Mail.Announce(type, "", why));
    }
}
