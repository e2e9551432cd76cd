package io.clearway.app.report;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;

import io.clearway.adapter.sim.HiddenWorld.Visitor;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The moment at which a plot shows something that moves. A mover that is drawn on a robot's trail reads as a contact, though
 * the two were there at different times. So this is its nearest approach while it is off every trail, if it ever is.
 *
 * @param robot the index of the robot that it is near
 */
record Encounter(Recording recording, Visitor visitor, int robot, int sample) {
    /** Ways are followed through every so many samples, which is ten times a second. */
    private static final int STRIDE = 5;

    /** One for each mover that was there during the run. */
    static List<Encounter> allIn(Recording recording) {
        return recording.scenario().hidden().visitors().stream()
                .filter(visitor -> !visitor.path().isEmpty())
                .flatMap(visitor -> with(visitor, recording).stream())
                .toList();
    }

    static IntStream samplesWith(Visitor visitor, Recording recording) {
        return IntStream.range(0, recording.tracks().get(0).size())
                .filter(sample -> visitor.stay().contains(sample * Recording.INTERVAL));
    }

    private static Optional<Encounter> with(Visitor visitor, Recording recording) {
        List<Encounter> nearestFirst = samplesWith(visitor, recording)
                .filter(sample -> sample % STRIDE == 0)
                .mapToObj(sample -> IntStream.range(0, recording.tracks().size())
                        .mapToObj(robot -> new Encounter(recording, visitor, robot, sample))
                        .min(Comparator.comparingDouble(Encounter::distance))
                        .orElseThrow())
                .sorted(Comparator.comparingDouble(Encounter::distance))
                .toList();
        return nearestFirst.stream()
                .filter(Encounter::isWorthShowing)
                .findFirst()
                .or(() -> nearestFirst.stream().findFirst());
    }

    double time() {
        return sample * Recording.INTERVAL;
    }

    List<Convex> mover() {
        return visitor.at(time());
    }

    /** The places of the mover's middle during the run, with no two in a row the same. */
    List<Point> way() {
        List<Point> way = new ArrayList<>();
        samplesWith(visitor, recording)
                .filter(each -> each % STRIDE == 0)
                .mapToObj(this::middleAt)
                .forEach(place -> {
                    if (way.isEmpty() || !way.get(way.size() - 1).equals(place)) {
                        way.add(place);
                    }
                });
        return way;
    }

    private double distance() {
        return distance(middleAt(sample), recording.tracks().get(robot).state(sample));
    }

    /** A real contact is never hidden. */
    private boolean isWorthShowing() {
        return recording.tracks().get(robot).minClearance() < 0
                || recording.tracks().stream().allMatch(this::isOffTheTrailOf);
    }

    private boolean isOffTheTrailOf(Track track) {
        Box box = box();
        Point middle = middleAt(sample);
        double reach = Math.max(box.maxX - box.minX, box.maxY - box.minY) / 2
                + track.entry().spec().radius();
        return IntStream.iterate(0, each -> each < track.size(), each -> each + STRIDE)
                .allMatch(each -> distance(middle, track.state(each)) > reach);
    }

    private Point middleAt(int when) {
        Box box = box();
        Point shift = visitor.shiftAt(when * Recording.INTERVAL);
        return new Point((box.minX + box.maxX) / 2 + shift.x(), (box.minY + box.maxY) / 2 + shift.y());
    }

    private Box box() {
        Box box = new Box();
        visitor.pieces().forEach(piece -> box.include(piece.box()));
        return box;
    }

    private static double distance(Point point, double[] state) {
        return Math.hypot(point.x() - state[X], point.y() - state[Y]);
    }
}
