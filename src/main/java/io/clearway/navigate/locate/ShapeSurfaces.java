package io.clearway.navigate.locate;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;

/** The surfaces of a flat world of shapes: the parts of their outlines, and of the bounds, that no other shape covers. */
public final class ShapeSurfaces {
    /** Patches per cell of the map, along an outline. */
    private static final double DENSITY = 2;
    /** Metres. A face with another shape this near in front of it cannot be seen. */
    private static final double COVERED = 0.005;
    /** Metres around the shapes of a world with no bounds in which the robot may be. */
    private static final double OUTSKIRTS = 3;

    private final World world;
    private final SurfaceMap map;
    private final Box area;
    private final Box probe = new Box();

    private ShapeSurfaces(World world, SurfaceMap map, Box area) {
        this.world = world;
        this.map = map;
        this.area = area;
    }

    public static SurfaceMap of(World world) {
        SurfaceMap map = new SurfaceMap(SurfaceMap.Accuracy.DRAWN);
        Box area = world.extent().grow(world.bounds() == null ? OUTSKIRTS : COVERED);
        map.reset(area);
        map.free().set(0, map.columns() * map.rows());
        new ShapeSurfaces(world, map, area).addAll();
        return map;
    }

    /** Adds shapes to the surfaces of a measured map. */
    public static void addTo(SurfaceMap map, World world) {
        Box area = new Box()
                .include(map.centreX(0), map.centreY(0), 0)
                .include(map.centreX(map.columns()), map.centreY(map.rows()), 0);
        new ShapeSurfaces(world, map, area).addAll();
    }

    private void addAll() {
        for (Convex shape : world.near(area, 0)) {
            for (int vertex = 0; vertex < shape.size(); vertex++) {
                trace(shape, vertex);
            }
            clearUnder(shape);
        }
    }

    /** The edge from a vertex to the next, and the rounding that leads on to the edge after it. */
    private void trace(Convex shape, int vertex) {
        int next = (vertex + 1) % shape.size();
        double dx = shape.x(next) - shape.x(vertex);
        double dy = shape.y(next) - shape.y(vertex);
        double outward = outward(shape, vertex);
        int steps = steps(Math.hypot(dx, dy));
        for (int i = 0; i < steps; i++) {
            double share = (i + 0.5) / steps;
            add(shape.x(vertex) + share * dx, shape.y(vertex) + share * dy, outward, shape.radius());
        }
        double bend = shape.size() == 1 ? 2 * Math.PI : (outward(shape, next) - outward + 2 * Math.PI) % (2 * Math.PI);
        steps = steps(bend * shape.radius());
        for (int i = 0; i < steps; i++) {
            add(shape.x(next), shape.y(next), outward + bend * (i + 0.5) / steps, shape.radius());
        }
    }

    private static double outward(Convex shape, int vertex) {
        int next = (vertex + 1) % shape.size();
        return Math.atan2(shape.x(vertex) - shape.x(next), shape.y(next) - shape.y(vertex));
    }

    private int steps(double length) {
        return (int) Math.ceil(DENSITY * length / map.cell());
    }

    private void add(double coreX, double coreY, double outward, double radius) {
        double normalX = Math.cos(outward);
        double normalY = Math.sin(outward);
        double x = coreX + radius * normalX;
        double y = coreY + radius * normalY;
        probe.clear().include(x + COVERED * normalX, y + COVERED * normalY, 0);
        if (!area.near(probe, 0)) {
            return;
        }
        for (int at = world.next(-1, probe, 0); at >= 0; at = world.next(at, probe, 0)) {
            if (world.obstacleAt(at).distanceToPoint(probe.minX, probe.minY, 0) <= 0) {
                return;
            }
        }
        map.add(x, y, normalX, normalY, false);
    }

    private void clearUnder(Convex shape) {
        Box box = shape.box();
        int lastRow = Math.min(map.rows() - 1, map.row(box.maxY));
        int lastColumn = Math.min(map.columns() - 1, map.column(box.maxX));
        for (int row = Math.max(0, map.row(box.minY)); row <= lastRow; row++) {
            for (int column = Math.max(0, map.column(box.minX)); column <= lastColumn; column++) {
                int at = row * map.columns() + column;
                if (map.free().get(at) && shape.distanceToPoint(map.centreX(column), map.centreY(row), 0) <= 0) {
                    map.free().clear(at);
                }
            }
        }
    }
}
