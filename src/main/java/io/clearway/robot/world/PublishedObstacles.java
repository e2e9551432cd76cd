package io.clearway.robot.world;

import static java.util.Objects.requireNonNull;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Layer;
import io.clearway.core.geometry.World;
import io.clearway.core.input.BadInput;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The map plus named obstacles that come and go. They are indexed in small groups, so a change rebuilds one group. */
public final class PublishedObstacles {
    private static final int MAX_NAMES = 1000;
    private static final int MAX_PIECES = 20_000;
    /** A group takes no further obstacle past this many convex pieces, which are indexed in a fraction of a millisecond. */
    private static final int GROUP_PIECES = 256;

    private static final class Group {
        final Map<String, List<Convex>> members = new TreeMap<>();
        int pieces;
        /** Null after a change. */
        @Nullable
        Layer index;

        Layer layer() {
            if (index == null) {
                index = new Layer(
                        members.values().stream().flatMap(List::stream).toList(), null);
            }
            return index;
        }
    }

    private final World map;
    private final List<Group> groups = new ArrayList<>();
    private final Map<String, Group> groupOf = new HashMap<>();
    private int pieces;
    private @Nullable World world;

    public PublishedObstacles(World map) {
        this.map = map;
    }

    /** Adds or replaces an obstacle; no pieces removes it. */
    public synchronized void put(String name, List<Convex> shape) {
        Group old = groupOf.get(name);
        int replaced = old == null ? 0 : requireNonNull(old.members.get(name)).size();
        if (pieces + shape.size() - replaced > MAX_PIECES
                || (!shape.isEmpty() && old == null && groupOf.size() >= MAX_NAMES)) {
            throw new BadInput("too many live obstacles; the limit is " + MAX_NAMES + ", of " + MAX_PIECES
                    + " convex pieces in all");
        }
        if (old != null) {
            groupOf.remove(name);
            old.members.remove(name);
            changed(old, -replaced);
        }
        if (!shape.isEmpty()) {
            Group group = old != null && hasRoom(old, shape) ? old : groupFor(shape);
            groupOf.put(name, group);
            group.members.put(name, shape);
            changed(group, shape.size());
        }
        groups.removeIf(group -> group.pieces == 0);
    }

    private static boolean hasRoom(Group group, List<Convex> shape) {
        return group.pieces == 0 || group.pieces + shape.size() <= GROUP_PIECES;
    }

    private Group groupFor(List<Convex> shape) {
        return groups.stream()
                .filter(group -> hasRoom(group, shape))
                .findFirst()
                .orElseGet(() -> {
                    groups.add(new Group());
                    return groups.get(groups.size() - 1);
                });
    }

    private void changed(Group group, int morePieces) {
        group.pieces += morePieces;
        group.index = null;
        pieces += morePieces;
        world = null;
    }

    public synchronized boolean has(String name) {
        return groupOf.containsKey(name);
    }

    public synchronized Optional<String> nameOf(Convex piece) {
        return groups.stream()
                .flatMap(group -> group.members.entrySet().stream())
                .filter(member -> member.getValue().contains(piece))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** The same object until something changes. */
    public synchronized World world() {
        if (world == null) {
            world = map.withLayers(groups.stream().map(Group::layer).toList());
        }
        return world;
    }
}
