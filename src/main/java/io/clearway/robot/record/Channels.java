package io.clearway.robot.record;

import static io.clearway.robot.record.Schema.BYTES;
import static io.clearway.robot.record.Schema.FLAG;
import static io.clearway.robot.record.Schema.INTEGER;
import static io.clearway.robot.record.Schema.NUMBER;
import static io.clearway.robot.record.Schema.TEXT;
import static io.clearway.robot.record.Schema.listOf;

import com.fasterxml.jackson.databind.JsonNode;
import io.clearway.core.mcap.Topic;
import java.util.List;

/** The topics of a recording. Even the inputs are JSON, as some PlotJuggler releases refuse a file with anything else. */
final class Channels {
    private static final JsonNode TIME =
            new Schema().with(INTEGER, "sec", "nsec").node();
    private static final JsonNode VECTOR =
            new Schema().with(NUMBER, "x", "y", "z").node();
    private static final JsonNode QUATERNION =
            new Schema().with(NUMBER, "x", "y", "z", "w").node();
    private static final JsonNode COLOUR =
            new Schema().with(NUMBER, "r", "g", "b", "a").node();
    private static final JsonNode POSE = new Schema()
            .with(VECTOR, "position")
            .with(QUATERNION, "orientation")
            .node();
    private static final JsonNode EMPTY_LIST = listOf(new Schema().node());
    /** The kinds of primitive that a scene entity must list, and that no recording uses. */
    static final List<String> UNUSED_PRIMITIVES =
            List.of("metadata", "arrows", "cubes", "spheres", "cylinders", "texts", "models");

    private static final Schema SCENE = new Schema()
            .with(EMPTY_LIST, "deletions")
            .with(
                    listOf(new Schema()
                            .with(TIME, "timestamp", "lifetime")
                            .with(TEXT, "frame_id", "id")
                            .with(FLAG, "frame_locked")
                            .with(EMPTY_LIST, UNUSED_PRIMITIVES.toArray(String[]::new))
                            .with(
                                    listOf(mesh().with(INTEGER, "type")
                                            .with(NUMBER, "thickness")
                                            .with(FLAG, "scale_invariant")
                                            .node()),
                                    "lines")
                            .with(listOf(mesh().node()), "triangles")
                            .node()),
                    "entities");

    static final Topic INPUTS =
            new Schema().with(INTEGER, "format").with(BYTES, "data").topic("/clearway/inputs", "clearway.Inputs");
    static final Topic EVENTS =
            new Schema().with(TEXT, "event", "id", "code", "reason").topic("/clearway/event", "clearway.Event");
    static final Topic GOAL = new Schema()
            .with(TEXT, "id")
            .with(NUMBER, "x", "y")
            .maybe(NUMBER, "yaw")
            .topic("/clearway/goal", "clearway.Goal");
    static final Topic PLOTS = new Schema()
            .with(NUMBER, "v", "omega")
            .with(INTEGER, "step_us", "missed_deadlines", "refused_plans", "rejected_poses")
            .maybe(NUMBER, "x", "y", "yaw", "clearance", "uncertainty", "pose_age")
            .topic("/plots", "clearway.Plots");
    static final Topic TRANSFORM = new Schema()
            .with(TIME, "timestamp")
            .with(TEXT, "parent_frame_id", "child_frame_id")
            .with(VECTOR, "translation")
            .with(QUATERNION, "rotation")
            .topic("/tf", "foxglove.FrameTransform");
    static final Topic LOG = new Schema()
            .with(TIME, "timestamp")
            .with(INTEGER, "level", "line")
            .with(TEXT, "message", "name", "file")
            .topic("/log", "foxglove.Log");
    static final Topic SCAN = new Schema()
            .with(TIME, "timestamp")
            .with(TEXT, "frame_id")
            .with(POSE, "pose")
            .with(NUMBER, "start_angle", "end_angle")
            .with(listOf(NUMBER), "ranges", "intensities", "odometry")
            .with(BYTES, "offsets")
            .topic(ScanPicture.TOPIC, "foxglove.LaserScan");
    static final Topic TRACKS = scene("/tracks");
    static final Topic KEEP_OUT = scene("/keep_out");
    static final Topic MAP = scene("/map");
    static final Topic OBSTACLES = scene("/obstacles");
    static final Topic BODY = scene("/body");
    static final Topic ROUTE = scene("/route");
    static final Topic PREDICTION = scene("/prediction");

    private Channels() {}

    private static Topic scene(String name) {
        return SCENE.topic(name, "foxglove.SceneUpdate");
    }

    private static Schema mesh() {
        return new Schema()
                .with(POSE, "pose")
                .with(listOf(VECTOR), "points")
                .with(COLOUR, "color")
                .with(listOf(COLOUR), "colors")
                .with(listOf(INTEGER), "indices");
    }
}
