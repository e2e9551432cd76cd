package io.clearway.robot.protocol;

import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import java.util.Optional;

/**
 * The ROS frame that a robot's world is drawn in. A pose in another frame, such as {@code odom}, looks right and drifts.
 *
 * @param name the frame that the config names, if it names one
 */
public record PoseFrame(Optional<String> name) {
    public static final PoseFrame UNNAMED = new PoseFrame(Optional.empty());

    public static PoseFrame named(Field name) {
        if (bare(name).isBlank()) {
            throw name.bad("write the name of the ROS frame that the world is drawn in, such as map");
        }
        return new PoseFrame(Optional.of(bare(name)));
    }

    /** Refuses a message from another frame. Returns the message's frame if there is none to check it against. */
    public Optional<String> check(Field message) {
        Optional<Field> given =
                message.find("header").filter(Field::isMapping).flatMap(header -> header.find("frame_id"));
        if (name.isEmpty()) {
            return given.map(PoseFrame::bare).filter(frame -> !frame.isEmpty());
        }
        if (given.isPresent() && !bare(given.get()).equals(name.get())) {
            throw given.get()
                    .bad("the pose is in the frame " + Text.quote(bare(given.get())) + ", and pose.frame is "
                            + Text.quote(name.get()));
        }
        return Optional.empty();
    }

    /** ROS 1 may write a slash before a frame's name. */
    private static String bare(Field frame) {
        return frame.text().startsWith("/") ? frame.text().substring(1) : frame.text();
    }
}
