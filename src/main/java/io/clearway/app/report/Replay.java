package io.clearway.app.report;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Track;
import io.clearway.core.input.Json;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.input.WorldFormat;
import io.clearway.core.motion.Goal;
import io.clearway.robot.setup.Zones;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One self-contained page that replays a run, with the dashboard's drawing code. */
public final class Replay {
    private static final int MAX_SAMPLES = 200_000;
    private static final Pattern LINK = Pattern.compile(
            "<script src=\"(\\w+\\.js)\"></script>|<link rel=\"stylesheet\" href=\"(\\w+\\.css)\" />|\"RUN\"");

    private Replay() {}

    public static String page(Recording recording) {
        // Inside a script element only "<" can end the data early, and JSON may spell it as an escape.
        String data = run(recording).toString().replace("<", "\\u003c");
        return LINK.matcher(asset("replay.html"))
                .replaceAll(link -> Matcher.quoteReplacement(
                        link.group(1) != null
                                ? "<script>\n" + asset(link.group(1)) + "</script>"
                                : link.group(2) != null ? "<style>\n" + asset(link.group(2)) + "</style>" : data));
    }

    private static ObjectNode run(Recording recording) {
        List<Track> tracks = recording.tracks();
        int size = tracks.get(0).size();
        int stride = Math.max(2, size * tracks.size() / MAX_SAMPLES);
        ObjectNode run = Json.object().put("name", recording.scenario().name()).put("dt", stride * Recording.INTERVAL);
        ObjectNode map = WorldFormat.write(recording.scenario().world());
        Zones zones = recording.scenario().zones();
        WorldFormat.addZones(
                map,
                zones.keepOut(),
                zones.slowFor(tracks.get(0).entry().spec().limits().speed()));
        addHidden(recording.scenario().hidden(), map.putArray("hidden"), run.putArray("visitors"));
        run.set("map", map);
        ArrayNode appearing = run.putArray("appearing");
        recording
                .scenario()
                .appearing()
                .forEach(late -> late.pieces()
                        .forEach(piece -> ShapeFormat.writeConvex(
                                piece,
                                appearing
                                        .addObject()
                                        .put("time", late.time())
                                        .put("until", Math.min(late.until(), Double.MAX_VALUE)))));
        ArrayNode robots = run.putArray("robots");
        List<String> summaries = Summary.lines(recording);
        for (int i = 0; i < tracks.size(); i++) {
            Track track = tracks.get(i);
            Goal goal = track.entry().goal();
            ObjectNode robot =
                    robots.addObject().put("id", track.entry().spec().id()).put("summary", summaries.get(i));
            Json.addRounded(robot.putArray("goal"), goal.x(), goal.y());
            ArrayNode footprint = robot.putArray("footprint");
            track.entry().spec().body().parts().forEach(part -> ShapeFormat.writeConvex(part, footprint.addObject()));
            Json.addRows(
                    robot.putArray("samples"),
                    IntStream.iterate(0, at -> at < size, at -> at + stride)
                            .mapToObj(at -> {
                                double[] state = track.state(at);
                                return new double[] {state[X], state[Y], state[YAW], state[SPEED], track.clearance(at)};
                            })
                            .toList());
        }
        return run;
    }

    private static void addHidden(HiddenWorld hidden, ArrayNode fixed, ArrayNode visitors) {
        hidden.fixed().obstacles().forEach(piece -> ShapeFormat.writeConvex(piece, fixed.addObject()));
        for (HiddenWorld.Visitor visitor : hidden.visitors()) {
            ObjectNode out = visitors.addObject()
                    .put("time", Math.max(visitor.stay().from(), 0))
                    .put("until", Math.min(visitor.stay().to(), Double.MAX_VALUE));
            ArrayNode pieces = out.putArray("pieces");
            visitor.pieces().forEach(piece -> ShapeFormat.writeConvex(piece, pieces.addObject()));
            ArrayNode path = out.putArray("path");
            visitor.path()
                    .forEach(at -> Json.addRounded(
                            path.addArray(),
                            at.time(),
                            at.shift().x(),
                            at.shift().y()));
        }
    }

    private static String asset(String name) {
        try (InputStream in = requireNonNull(Replay.class.getResourceAsStream("/web/" + name))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
