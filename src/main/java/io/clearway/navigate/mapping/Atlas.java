package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.Returns;
import io.clearway.navigate.locate.SurfaceMap;
import java.util.ArrayList;
import java.util.List;

/** The key scans, and the graph that places them. A key's number is its node's. */
final class Atlas {
    /** Key scans in a local map: enough to have seen a room, and few enough to agree with each other. */
    private static final int LOCAL_KEYS = 30;
    /** Metres around a local map for the scans that join it before it is drawn again. */
    private static final double ROOM_TO_GROW = 2;

    final PoseGraph graph = new PoseGraph();
    private final List<KeyScan> keys = new ArrayList<>();

    int add(Returns returns, Pose pose) {
        keys.add(new KeyScan(returns));
        return graph.add(pose);
    }

    KeyScan key(int number) {
        return keys.get(number);
    }

    /** Fills a map with the keys that are most closely linked to one, and returns their numbers. */
    List<Integer> drawAround(int centre, SurfaceMap map) {
        List<Integer> near = new ArrayList<>(graph.around(centre, LOCAL_KEYS).keySet());
        Box box = new Box();
        near.forEach(number -> keys.get(number).extend(box, graph.pose(number)));
        map.reset(box.grow(ROOM_TO_GROW));
        near.forEach(number -> keys.get(number).addTo(map, graph.pose(number)));
        return near;
    }

    Survey survey() {
        return new Survey(List.copyOf(keys), graph.poses());
    }
}
