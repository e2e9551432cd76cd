package io.clearway.robot.peers;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Route;
import io.clearway.navigate.fleet.Intent;
import io.clearway.navigate.fleet.Member;
import io.clearway.navigate.fleet.Timeline;
import io.clearway.robot.loop.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Decides when a robot speaks to its fleet, and how much of its intent it tells. */
final class Herald {
    /** Most seconds between messages. At rest it is within the 1.2 s for which older releases listen for their own id. */
    private static final double AT_REST = 0.99;
    /** Moving with nobody near, or resting with a busy neighbour, who should not lose sight of it after a few losses. */
    private static final double WATCHED = 0.49;
    /** Moving among neighbours, whose barrier rows need fresh predictions; and at rest beside a peer without a zone. */
    private static final double CLOSE = 0.29;
    /** Seconds after which a whole plan is told again: once soon in case it was lost, and then for newcomers. */
    private static final double FIRST_REPEAT = 0.29;

    private static final double LATER_REPEATS = 1.99;
    /** Seconds between the poses of a prediction and of a schedule, between which a way is nearly straight. */
    private static final double PREDICTION_DT = 0.3;

    private static final double SCHEDULE_DT = 0.4;

    /** What a robot is about. A change of it is told at once. Routes compare by identity. */
    record Story(Intent.Stance stance, Optional<Goal> goal, Optional<Route> route, List<Pose> wish, int urgency) {
        static final Story IDLE = new Story(Intent.Stance.STANDING, Optional.empty(), Optional.empty(), List.of(), 0);
    }

    private final Member member;
    private final FleetPort port;
    private final double dt;
    private Story told = Story.IDLE;
    private long plan;
    private double sentAt = Double.NEGATIVE_INFINITY;
    private double wholeDue;

    /** @param dt seconds between the controller's predicted states */
    Herald(Member member, FleetPort port, double dt) {
        this.member = member;
        this.port = port;
        this.dt = dt;
    }

    /** Whether the fleet has been told that this robot will be off in a moment. */
    boolean starting() {
        return told.stance == Intent.Stance.DECIDING;
    }

    /** @param clock the time on the story's route */
    void speak(Story story, Snapshot snapshot, double clock, double margin, double now, boolean urgent) {
        member.rollCallDue(now).ifPresent(port::rollCall);
        boolean changed = !story.equals(told);
        boolean moving = story.route.isPresent() || !State.resting(snapshot.state);
        boolean terse = !member.hasUnscopedPeer();
        if (!urgent && !changed && !member.mustSpeak(now) && !isDue(now - sentAt, moving, terse)) {
            return;
        }
        boolean whole = changed || !terse || now >= wholeDue || (story.route.isEmpty() && story.wish.isEmpty());
        Intent.Plan next = new Intent.Plan(changed ? plan + 1 : plan, clock, !whole);
        Intent intent = snapshot.located ? intent(story, snapshot, margin, next) : Intent.UNKNOWN;
        member.compose(intent, now).ifPresent(message -> {
            told = story;
            plan = next.id();
            sentAt = now;
            wholeDue = changed ? now + FIRST_REPEAT : whole ? now + LATER_REPEATS : wholeDue;
            port.send(message);
        });
    }

    private boolean isDue(double quiet, boolean moving, boolean terse) {
        if (!terse) {
            return moving || quiet >= CLOSE;
        }
        return quiet >= CLOSE
                && quiet >= (member.hasBusyNeighbour() ? (moving ? CLOSE : WATCHED) : (moving ? WATCHED : AT_REST));
    }

    private Intent intent(Story story, Snapshot snapshot, double margin, Intent.Plan next) {
        Pose here = State.pose(snapshot.state);
        Timeline schedule = story.route
                .filter(route -> !next.abridged())
                .map(route -> Timeline.of(route, next.clock(), SCHEDULE_DT, Intent.SCHEDULE_STEPS))
                .orElse(new Timeline(SCHEDULE_DT, List.of(here)));
        return new Intent(
                story.stance,
                margin,
                prediction(snapshot),
                schedule,
                story.goal.map(goal -> new Pose(goal.x(), goal.y(), goal.hasYaw() ? goal.yaw() : here.yaw())),
                next.abridged() ? List.of() : story.wish,
                story.urgency,
                Optional.of(next).filter(any -> story.route.isPresent() || !story.wish.isEmpty()));
    }

    /** Every few predicted poses, up to the last that differs: a reader takes the robot to rest there. */
    private Timeline prediction(Snapshot snapshot) {
        int stride = (int) Math.max(1, Math.round(PREDICTION_DT / dt));
        int last = snapshot.prediction.length - 1;
        List<Pose> poses = new ArrayList<>();
        for (int stage = 0; stage < last + stride; stage += stride) {
            poses.add(State.pose(snapshot.prediction[Math.min(stage, last)]));
        }
        while (poses.size() > 1 && poses.get(poses.size() - 1).equals(poses.get(poses.size() - 2))) {
            poses.remove(poses.size() - 1);
        }
        return new Timeline(Math.rint(stride * dt * 1e6) / 1e6, poses);
    }
}
