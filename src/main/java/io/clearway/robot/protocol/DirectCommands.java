package io.clearway.robot.protocol;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.robot.mission.Command;
import io.clearway.robot.mission.Mailbox;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The commands of a person who is watching one robot: steer it, tell it where it is, and save its map. */
public final class DirectCommands {
    private static final String DRIVE = "cmd/drive";
    private static final String POSE = "cmd/pose";
    private static final Set<String> SUBJECTS = Set.of(DRIVE, POSE, "cmd/save_map");

    private final Mailbox mailbox;
    private final PoseReader poses;
    private volatile Optional<Consumer<Pose>> poseTaker = Optional.empty();
    private volatile Optional<Runnable> mapSaver = Optional.empty();

    DirectCommands(Mailbox mailbox, PoseReader poses) {
        this.poses = poses;
        this.mailbox = mailbox;
    }

    /** The taker runs on the network's thread, and must not wait. So does the saver of {@link #onSaveMap}. */
    public void onPose(Consumer<Pose> taker) {
        poseTaker = Optional.of(taker);
    }

    public void onSaveMap(Runnable saver) {
        mapSaver = Optional.of(saver);
    }

    boolean locates() {
        return poseTaker.isPresent();
    }

    boolean knows(String subject) {
        return SUBJECTS.contains(subject);
    }

    void obey(String subject, byte[] payload, boolean replayed, boolean toThisRobotAlone) {
        if (replayed) {
            throw new BadInput("it is not obeyed when retained; publish it without the retain flag");
        }
        if (!toThisRobotAlone) {
            throw new BadInput("it is for one robot at a time; name the robot");
        }
        if (subject.equals(DRIVE)) {
            Field rates = Json.parse(payload).allow("v", "omega");
            mailbox.post(new Command.Steer(
                    rates.get("v").number(), rates.get("omega").number()));
        } else if (subject.equals(POSE)) {
            poseTaker
                    .orElseThrow(() -> new BadInput("only a robot with pose.source: lidar can be told where it is"))
                    .accept(poses.read(payload).pose());
        } else {
            mapSaver.orElseThrow(() ->
                            new BadInput("this robot is making no map; it does with pose.source: lidar and world: {}"))
                    .run();
        }
    }
}
