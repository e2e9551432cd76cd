package io.clearway.app.report;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.Z;

import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Polyhedron;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.robot.setup.Zones;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The world and the robots' ways through it, seen from one side. */
final class WorldView {
    /** Where the page's two axes point in the world. */
    enum Side {
        TOP(new double[] {1, 0, 0}, new double[] {0, 1, 0}),
        FRONT(new double[] {1, 0, 0}, new double[] {0, 0, 1}),
        ISOMETRIC(
                new double[] {Math.sqrt(0.5), Math.sqrt(0.5), 0},
                new double[] {-Math.sqrt(1.0 / 6), Math.sqrt(1.0 / 6), Math.sqrt(2.0 / 3)});

        @SuppressWarnings("ImmutableEnumChecker")
        private final double[][] axes;

        Side(double[] right, double[] up) {
            axes = new double[][] {right, up};
        }

        Point project(double x, double y, double z) {
            return new Point(along(axes[0], x, y, z), along(axes[1], x, y, z));
        }

        private static double along(double[] axis, double x, double y, double z) {
            return axis[0] * x + axis[1] * y + axis[2] * z;
        }
    }

    private static final Color WALL = new Color(0x8A939E);
    private static final Color LATE_WALL = new Color(0xD9B98A);
    static final Color HIDDEN_WALL = new Color(0x4A5563);
    static final Color MOVER = new Color(0x6A3D9A);
    static final Color KEEP_OUT = new Color(0xF0B9B9);
    static final Color SLOW = new Color(0xF8EBC4);
    private static final Color LABEL_GROUND = RunPlot.faded(Color.WHITE, 0.85);

    private final Recording recording;
    private final Side side;
    private final Rectangle2D data;

    WorldView(Recording recording, Side side) {
        this.recording = recording;
        this.side = side;
        Box box = recording.scenario().world().extent();
        if (recording.scenario().world().bounds() == null) {
            recording.scenario().hidden().fixed().obstacles().forEach(piece -> box.include(piece.box()));
            for (Track track : recording.tracks()) {
                Box swept = new Box()
                        .include(
                                track.entry().goal().x(),
                                track.entry().goal().y(),
                                track.entry().goal().z());
                IntStream.range(0, track.size())
                        .mapToObj(track::state)
                        .forEach(state -> swept.include(state[X], state[Y], state[Z]));
                box.include(swept.grow(1.5 * track.entry().spec().radius()));
            }
        }
        Point first = side.project(box.minX, box.minY, box.minZ);
        data = new Rectangle2D.Double(first.x(), first.y(), 0, 0);
        for (int corner = 1; corner < 8; corner++) {
            Point point = side.project(
                    (corner & 1) == 0 ? box.minX : box.maxX,
                    (corner & 2) == 0 ? box.minY : box.maxY,
                    (corner & 4) == 0 ? box.minZ : box.maxZ);
            data.add(point.x(), point.y());
        }
    }

    /** The height that the view takes at a width, at equal scale on both axes. */
    double heightAt(double width, double most) {
        return Math.min(most, width * data.getHeight() / data.getWidth());
    }

    void draw(Drawing drawing, double left, double top, double width, double height) {
        double used = height * data.getWidth() / data.getHeight();
        Axes axes = new Axes(new Rectangle2D.Double(left + (width - used) / 2, top, used, height), data);
        Zones zones = recording.scenario().zones();
        drawWalls(
                drawing,
                axes,
                zones.slow().stream().flatMap(zone -> zone.pieces().stream()).toList(),
                SLOW);
        drawWalls(drawing, axes, zones.keepOut(), KEEP_OUT);
        drawHidden(drawing, axes, recording.scenario().hidden());
        drawWalls(drawing, axes, recording.scenario().world().obstacles(), WALL);
        drawWalls(
                drawing,
                axes,
                recording.scenario().appearing().stream()
                        .flatMap(late -> late.pieces().stream())
                        .toList(),
                LATE_WALL);
        for (int i = 0; i < recording.tracks().size(); i++) {
            drawRobot(drawing, axes, recording.tracks().get(i), RunPlot.colour(i));
        }
        Encounter.allIn(recording).forEach(encounter -> drawEncounter(drawing, axes, encounter));
        if (side != Side.ISOMETRIC) {
            axes.frame(drawing, "x (m)", side == Side.TOP ? "y (m)" : "z (m)", false);
        }
    }

    private void drawHidden(Drawing drawing, Axes axes, HiddenWorld hidden) {
        drawWalls(drawing, axes, hidden.fixed().obstacles(), HIDDEN_WALL);
        for (HiddenWorld.Visitor visitor : hidden.visitors()) {
            if (visitor.path().isEmpty()
                    && Encounter.samplesWith(visitor, recording).findAny().isPresent()) {
                drawWalls(drawing, axes, visitor.pieces(), RunPlot.faded(HIDDEN_WALL, 0.5));
            }
        }
    }

    /** The mover's way, with an arrow; and the mover and the robot at one moment, each marked with its time. */
    private void drawEncounter(Drawing drawing, Axes axes, Encounter encounter) {
        Path2D way = axes.line(encounter.way());
        Area line = new Area(new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL).createStrokedShape(way));
        line.add(new Area(arrowhead(axes, encounter.way())));
        line.intersect(new Area(axes.page()));
        drawing.fill(line, RunPlot.faded(MOVER, 0.45));
        drawWalls(drawing, axes, encounter.mover(), MOVER);
        Track track = recording.tracks().get(encounter.robot());
        Area robot = footprint(axes, track, encounter.sample());
        drawing.fill(robot, RunPlot.colour(encounter.robot()));
        Area mover = new Area();
        encounter.mover().forEach(piece -> mover.add(new Area(outline(piece, axes))));
        String time = Text.format("%.1f s", encounter.time());
        Rectangle2D moverBox = mover.getBounds2D();
        Rectangle2D robotBox = robot.getBounds2D();
        boolean moverAbove = moverBox.getCenterY() < robotBox.getCenterY();
        label(drawing, axes, time, moverBox, moverAbove);
        label(drawing, axes, time, robotBox, !moverAbove);
    }

    private static void label(Drawing drawing, Axes axes, String text, Rectangle2D thing, boolean above) {
        double y = above ? thing.getMinY() - 6 : thing.getMaxY() + 14;
        if (axes.page().contains(thing.getCenterX(), y)) {
            drawing.fill(new Rectangle2D.Double(thing.getCenterX() - 18, y - 10, 36, 13), LABEL_GROUND);
            drawing.text(text, thing.getCenterX(), y, 11, 0.5);
        }
    }

    /** Points along the last piece of a way, and is empty if the way has none. */
    private static Shape arrowhead(Axes axes, List<Point> way) {
        Path2D head = new Path2D.Double();
        if (way.size() > 1) {
            Point tip = way.get(way.size() - 1);
            Point before = way.get(way.size() - 2);
            head.moveTo(1, 0);
            head.lineTo(-9, 4);
            head.lineTo(-9, -4);
            head.closePath();
            head.transform(AffineTransform.getRotateInstance(tip.x() - before.x(), before.y() - tip.y()));
            head.transform(AffineTransform.getTranslateInstance(axes.x(tip.x()), axes.y(tip.y())));
        }
        return head;
    }

    private void drawWalls(Drawing drawing, Axes axes, List<Convex> walls, Color colour) {
        // One path for all flat pieces, so that no seams show between them.
        Path2D flat = new Path2D.Double();
        for (Convex wall : walls) {
            Area shape = new Area(outline(wall, axes));
            shape.intersect(new Area(axes.page()));
            if (wall instanceof Polyhedron) {
                drawing.fill(shape, RunPlot.faded(colour, 0.13));
                drawing.stroke(shape, RunPlot.faded(colour, 0.7), 0.5);
            } else {
                flat.append(shape, false);
            }
        }
        drawing.fill(flat, colour);
    }

    private void drawRobot(Drawing drawing, Axes axes, Track track, Color colour) {
        RobotSpec spec = track.entry().spec();
        double spacing = Math.max(spec.radius() * (recording.tracks().size() > 4 ? 4 : 1.1), 14 / axes.scale());
        double[] drawn = track.state(0);
        for (int sample = 0; sample < track.size(); sample++) {
            double[] state = track.state(sample);
            boolean end = sample == 0 || sample == track.size() - 1;
            if (end || State.travel(drawn, state, spec.radius()) >= spacing) {
                Area shape = footprint(axes, track, sample);
                drawing.fill(shape, RunPlot.faded(colour, end ? 0.5 : 0.13));
                drawing.stroke(shape, RunPlot.faded(colour, end ? 1 : 0.65), 0.7);
                drawn = state;
            }
        }
        drawing.stroke(path(axes, IntStream.range(0, track.size()).mapToObj(track::state)), colour, 1.8);
        for (Route route : showsRoutes(recording) ? track.routes() : List.<Route>of()) {
            drawing.dash(path(axes, IntStream.range(0, route.size()).mapToObj(route::state)), Color.BLACK, 0.8);
        }
        Point start = side.project(track.state(0)[X], track.state(0)[Y], track.state(0)[Z]);
        Point goal = side.project(
                track.entry().goal().x(),
                track.entry().goal().y(),
                track.entry().goal().z());
        RunPlot.markStart(drawing, axes.x(start.x()), axes.y(start.y()), colour);
        RunPlot.markGoal(drawing, axes.x(goal.x()), axes.y(goal.y()), colour);
    }

    /** The routes of a fleet, or of a robot that dodges, are too many to read. */
    static boolean showsRoutes(Recording recording) {
        return recording.tracks().size() == 1
                && recording.scenario().hidden().visitors().stream()
                        .allMatch(visitor -> visitor.path().isEmpty());
    }

    private Area footprint(Axes axes, Track track, int sample) {
        Area shape = new Area();
        new PlacedBody(track.entry().spec().body())
                .place(track.state(sample))
                .parts()
                .forEach(part -> shape.add(new Area(outline(part, axes))));
        return shape;
    }

    private Shape path(Axes axes, Stream<double[]> states) {
        return axes.line(
                states.map(state -> side.project(state[X], state[Y], state[Z])).toList());
    }

    private Shape outline(Convex shape, Axes axes) {
        double radius = shape.radius() * axes.scale();
        if (shape.size() == 1) {
            return new Ellipse2D.Double(
                    axes.x(shape.x(0)) - radius, axes.y(shape.y(0)) - radius, 2 * radius, 2 * radius);
        }
        Polygon hull = Shapes.hull(
                IntStream.range(0, shape.size())
                        .mapToObj(i -> side.project(shape.x(i), shape.y(i), shape.z(i)))
                        .toList(),
                0);
        Path2D path = axes.line(IntStream.range(0, hull.size())
                .mapToObj(i -> new Point(hull.x(i), hull.y(i)))
                .toList());
        path.closePath();
        return path;
    }
}
