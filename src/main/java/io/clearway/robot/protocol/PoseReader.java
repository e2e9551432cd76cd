package io.clearway.robot.protocol;

import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Reads the poses that are sent to a robot, and warns once of each frame that it has to take on trust. */
final class PoseReader {
    private static final int MAX_WARNINGS = 8;

    private final PoseFrame frame;
    private final Consumer<Mail> mailbox;
    private final Set<String> warnedOf = new HashSet<>();

    PoseReader(PoseFrame frame, Consumer<Mail> mailbox) {
        this.frame = frame;
        this.mailbox = mailbox;
    }

    PoseFormat.Stamped read(byte[] payload) {
        Field message = Json.parse(payload);
        PoseFormat.Stamped measured = PoseFormat.read(message);
        frame.check(message).ifPresent(this::warn);
        return measured;
    }

    private void warn(String unchecked) {
        if (warnedOf.size() < MAX_WARNINGS && warnedOf.add(unchecked)) {
            mailbox.accept(new Mail.Announce(
                    Event.Type.NOTICE,
                    "",
                    MessageCode.FRAME_UNCHECKED.because("poses in the frame " + Text.quote(unchecked)
                            + " are taken to be in the world's; set pose.frame to refuse other frames")));
        }
    }
}
