package io.clearway.app.report;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Track;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** The true pose of every robot over a run, as CSV. */
public final class TraceCsv {
    private TraceCsv() {}

    public static void write(Recording recording, OutputStream out) throws IOException {
        List<Track> tracks = recording.tracks();
        boolean spatial = tracks.get(0).entry().spec().body().is3d();
        int[] entries = spatial ? new int[] {X, Y, Z, YAW, PITCH, SPEED} : new int[] {X, Y, YAW, SPEED};
        out.write(
                (spatial ? "t,robot,x,y,z,yaw,pitch,v,clearance\n" : "t,robot,x,y,yaw,v,clearance\n").getBytes(UTF_8));
        for (int sample = 0; sample < tracks.get(0).size(); sample++) {
            StringBuilder rows = new StringBuilder();
            for (Track track : tracks) {
                appendNumber(rows, sample * Recording.INTERVAL)
                        .append(',')
                        .append(cell(track.entry().spec().id()));
                double[] state = track.state(sample);
                for (int entry : entries) {
                    appendNumber(rows.append(','), state[entry]);
                }
                appendNumber(rows.append(','), track.clearance(sample)).append('\n');
            }
            out.write(rows.toString().getBytes(UTF_8));
        }
    }

    /** Nine decimals. String.format would take longer than the run did. */
    private static StringBuilder appendNumber(StringBuilder row, double value) {
        long nanos = Math.round(Math.abs(value) * 1e9);
        return row.append(value < 0 && nanos > 0 ? "-" : "")
                .append(nanos / 1_000_000_000)
                .append('.')
                .append(Long.toString(1_000_000_000 + nanos % 1_000_000_000), 1, 10);
    }

    private static String cell(String text) {
        return text.contains(",") || text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
