package io.clearway.core.input;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.SlowZone;
import java.util.Comparator;
import java.util.List;

/** A static world as dashboards draw it: its bounds, and its obstacles as convex pieces seen from above. */
public final class WorldFormat {
    private WorldFormat() {}

    public static ObjectNode write(World world) {
        ObjectNode out = Json.object();
        Box bounds = world.bounds();
        if (bounds == null) {
            out.putNull("bounds");
        } else {
            Json.addRows(
                    out.putArray("bounds"),
                    List.of(new double[] {bounds.minX, bounds.minY}, new double[] {bounds.maxX, bounds.maxY}));
        }
        ArrayNode obstacles = out.putArray("obstacles");
        // Sorted, so that the order in a file does not make two equal worlds differ.
        world.obstacles().stream()
                .sorted(Comparator.<Convex>comparingDouble(shape -> shape.box().minX)
                        .thenComparingDouble(shape -> shape.box().minY)
                        .thenComparingDouble(shape -> shape.box().maxX)
                        .thenComparingDouble(shape -> shape.box().maxY))
                .forEach(shape -> ShapeFormat.writeConvex(shape, obstacles.addObject()));
        return out;
    }

    public static void addZones(ObjectNode world, List<Convex> keepOut, List<SlowZone> slow) {
        ArrayNode closed = world.putArray("keep_out_zones");
        keepOut.forEach(piece -> ShapeFormat.writeConvex(piece, closed.addObject()));
        ArrayNode capped = world.putArray("slow_zones");
        slow.forEach(zone -> zone.pieces()
                .forEach(piece ->
                        ShapeFormat.writeConvex(piece, capped.addObject()).put("speed", Json.round(zone.speed()))));
    }
}
