package io.clearway.app.report;

import static io.clearway.core.model.State.SPEED;

import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Point;
import io.clearway.core.input.Text;
import io.clearway.core.motion.RobotSpec;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** The figure of a run: the world with footprints along the way, then clearance and speed over time. */
public final class RunPlot {
    private static final int WIDTH = 860;
    private static final int LEFT = 76;
    private static final int INNER = WIDTH - LEFT - 24;
    private static final int CHART_HEIGHT = 150;
    private static final int MAX_NAMED = 8;
    /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
    private static final int[] COLOURS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x6A3D9A, 0x555555
    };

    private RunPlot() {}

    public static Drawing of(Recording recording) {
        boolean spatial = recording.tracks().get(0).entry().spec().body().is3d();
        WorldView main = new WorldView(recording, spatial ? WorldView.Side.ISOMETRIC : WorldView.Side.TOP);
        double half = (INNER - LEFT) / 2.0;
        List<WorldView> sides = spatial
                ? List.of(new WorldView(recording, WorldView.Side.FRONT), new WorldView(recording, WorldView.Side.TOP))
                : List.of();
        double sideHeight = sides.stream()
                .mapToDouble(view -> view.heightAt(half, 300) + 76)
                .max()
                .orElse(0);
        double mainHeight = main.heightAt(INNER, spatial ? 460 : 620);
        double top = 66;
        double chartTop = top + sideHeight + mainHeight + (spatial ? 40 : 58);
        Drawing drawing = new Drawing(WIDTH, (int) (chartTop + CHART_HEIGHT + 48));
        drawing.text(title(recording), LEFT, 26, 15, 0);
        legend(drawing, recording, 50);
        for (int i = 0; i < sides.size(); i++) {
            drawing.text(i == 0 ? "Front" : "Top", LEFT + i * (half + LEFT), top + 12, 12, 0);
            sides.get(i)
                    .draw(
                            drawing,
                            LEFT + i * (half + LEFT),
                            top + 20,
                            half,
                            sides.get(i).heightAt(half, 300));
        }
        if (spatial) {
            drawing.text("Isometric", LEFT, top + sideHeight + 12, 12, 0);
        }
        main.draw(drawing, LEFT, top + sideHeight, INNER, mainHeight);
        RobotSpec first = recording.tracks().get(0).entry().spec();
        // Far clearances would flatten the part that matters.
        double ceiling =
                Math.max(3 * first.radius(), 2 * recording.tracks().get(0).minClearance());
        Axes clearance = chart(
                drawing,
                recording,
                new Rectangle2D.Double(LEFT, chartTop, half, CHART_HEIGHT),
                "clearance (mm)",
                (track, i) -> 1e3 * Math.min(track.clearance(i), ceiling));
        double margin = clearance.y(1e3 * first.tuning().margin());
        drawing.dash(new Line2D.Double(LEFT, margin, LEFT + half, margin), Color.BLACK, 0.8);
        drawing.text(
                Text.format("dashed: margin, %.1f mm", 1e3 * first.tuning().margin()),
                LEFT + half,
                chartTop - 5,
                10,
                1);
        chart(
                drawing,
                recording,
                new Rectangle2D.Double(2 * LEFT + half, chartTop, half, CHART_HEIGHT),
                "speed (m/s)",
                (track, i) -> track.state(i)[SPEED]);
        return drawing;
    }

    private static String title(Recording recording) {
        List<Recording.Verdict> verdicts = recording.verdicts();
        long arrived = verdicts.stream().filter(Recording.Verdict::arrived).count();
        double last = verdicts.stream()
                .mapToDouble(verdict -> verdict.time().orElse(0))
                .max()
                .orElse(0);
        String outcome = arrived == 0
                ? "no arrival"
                : (verdicts.size() == 1 ? "" : arrived + " of " + verdicts.size() + " ")
                        + Text.format("arrived in %.1f s", last);
        return recording.scenario().name() + ": " + outcome
                + Text.format(
                        ", least clearance %.1f mm",
                        1e3
                                * verdicts.stream()
                                        .mapToDouble(Recording.Verdict::minClearance)
                                        .min()
                                        .orElse(0));
    }

    private static void legend(Drawing drawing, Recording recording, double y) {
        markStart(drawing, LEFT + 5, y - 4, Color.GRAY);
        drawing.text("start", LEFT + 15, y, 11, 0);
        markGoal(drawing, LEFT + 62, y - 4, Color.GRAY);
        drawing.text("goal", LEFT + 73, y, 11, 0);
        double x = LEFT + 115;
        if (WorldView.showsRoutes(recording)) {
            drawing.dash(new Line2D.Double(x, y - 4, x + 23, y - 4), Color.BLACK, 0.8);
            drawing.text("route", x + 28, y, 11, 0);
            x += 75;
        }
        for (Map.Entry<String, Color> kind : kindsOfGround(recording.scenario()).entrySet()) {
            drawing.fill(new Rectangle2D.Double(x, y - 9, 10, 10), kind.getValue());
            drawing.text(kind.getKey(), x + 14, y, 11, 0);
            x += 28 + 6 * kind.getKey().length();
        }
        for (int i = 0;
                i < recording.tracks().size() && recording.tracks().size() <= MAX_NAMED && x < WIDTH - 80;
                i++) {
            String id = recording.tracks().get(i).entry().spec().id();
            drawing.stroke(new Line2D.Double(x, y - 4, x + 18, y - 4), colour(i), 2);
            drawing.text(id, x + 23, y, 11, 0);
            x += 40 + 6.5 * id.length();
        }
    }

    private static Map<String, Color> kindsOfGround(Scenario scenario) {
        Map<String, Color> kinds = new TreeMap<>();
        HiddenWorld hidden = scenario.hidden();
        if (!hidden.fixed().obstacles().isEmpty()
                || hidden.visitors().stream().anyMatch(one -> one.path().isEmpty())) {
            kinds.put("not on the map", WorldView.HIDDEN_WALL);
        }
        if (hidden.visitors().stream().anyMatch(one -> !one.path().isEmpty())) {
            kinds.put("moving, at the time shown", WorldView.MOVER);
        }
        if (!scenario.zones().keepOut().isEmpty()) {
            kinds.put("keep-out", WorldView.KEEP_OUT);
        }
        if (!scenario.zones().slow().isEmpty()) {
            kinds.put("slow", WorldView.SLOW);
        }
        return kinds;
    }

    private static Axes chart(
            Drawing drawing,
            Recording recording,
            Rectangle2D page,
            String label,
            ToDoubleBiFunction<Track, Integer> value) {
        List<List<Point>> lines = recording.tracks().stream()
                .map(track -> IntStream.range(0, track.size())
                        .mapToObj(i -> new Point(i * Recording.INTERVAL, value.applyAsDouble(track, i)))
                        .toList())
                .toList();
        double low = Math.min(
                0,
                1.1
                        * lines.stream()
                                .flatMap(List::stream)
                                .mapToDouble(point -> point.y())
                                .min()
                                .orElse(0));
        double high = Math.max(
                0.01,
                1.1
                        * lines.stream()
                                .flatMap(List::stream)
                                .mapToDouble(point -> point.y())
                                .max()
                                .orElse(0));
        Axes axes = new Axes(
                page, new Rectangle2D.Double(0, low, Math.max(recording.time(), Recording.INTERVAL), high - low));
        axes.frame(drawing, "time (s)", label, true);
        for (int i = 0; i < lines.size(); i++) {
            drawing.stroke(axes.line(lines.get(i)), colour(i), lines.size() > MAX_NAMED ? 0.6 : 1.3);
        }
        return axes;
    }

    static void markStart(Drawing drawing, double x, double y, Color colour) {
        Shape dot = new Ellipse2D.Double(x - 4, y - 4, 8, 8);
        drawing.fill(dot, Color.WHITE);
        drawing.stroke(dot, colour, 1.8);
    }

    static void markGoal(Drawing drawing, double x, double y, Color colour) {
        Path2D star = new Path2D.Double();
        star.moveTo(x, y - 8);
        for (int i = 1; i < 10; i++) {
            double reach = i % 2 == 0 ? 8 : 3.3;
            star.lineTo(x + reach * Math.sin(i * Math.PI / 5), y - reach * Math.cos(i * Math.PI / 5));
        }
        star.closePath();
        drawing.stroke(star, Color.WHITE, 2);
        drawing.fill(star, colour);
    }

    static Color colour(int robot) {
        return new Color(COLOURS[robot % COLOURS.length]);
    }

    static Color faded(Color colour, double opacity) {
        return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), (int) (255 * opacity));
    }
}
