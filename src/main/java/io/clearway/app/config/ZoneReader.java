package io.clearway.app.config;

import io.clearway.core.geometry.Convex;
import io.clearway.core.input.Field;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.input.Text;
import io.clearway.core.motion.SlowZone;
import io.clearway.robot.setup.Zones;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A world's keep-out zones and slow zones. Each is a shape, or one of Nav2's mask files. */
final class ZoneReader {
    static final String KEEP_OUT = "keep_out_zones";
    static final String SLOW = "slow_zones";

    private static final int MAX_ENTRIES = 1000;
    /** Each mask may cost seconds to read. */
    private static final int MAX_MASKS = 4;
    /** The control step looks at the ground of each speed in turn. A mask has at most 100. */
    private static final int MAX_SPEEDS = 120;

    private final Path file;
    private final Consumer<String> warnings;
    private final List<Convex> keepOut = new ArrayList<>();
    private final List<Zones.Slow> slow = new ArrayList<>();
    private int pieces;
    private int masks;

    private ZoneReader(Path file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    static Zones read(Field world, Path file, int dimensions, Consumer<String> warnings) {
        world.find(KEEP_OUT)
                .or(() -> world.find(SLOW))
                .filter(any -> dimensions == 3)
                .ifPresent(zones -> {
                    throw zones.bad("zones are flat, and this world is 3-D");
                });
        ZoneReader reader = new ZoneReader(file, warnings);
        world.find(KEEP_OUT).ifPresent(list -> list.items(MAX_ENTRIES).forEach(reader::addKeepOut));
        world.find(SLOW).ifPresent(list -> list.items(MAX_ENTRIES).forEach(reader::addSlow));
        if (reader.slow.stream().mapToDouble(Zones.Slow::limit).distinct().count() > MAX_SPEEDS) {
            throw world.get(SLOW).bad("has over " + MAX_SPEEDS + " different speeds; round some of them");
        }
        return new Zones(List.copyOf(reader.keepOut), List.copyOf(reader.slow));
    }

    private void addKeepOut(Field entry) {
        if (entry.find("mask").isEmpty()) {
            keepOut.addAll(counted(entry, ShapeFormat.read(entry, 2, "mask")));
            return;
        }
        Mask mask = mask(entry.allow("mask"));
        int costly = IntStream.range(1, Mask.FULL).map(mask::count).sum();
        if (costly > 0) {
            warnings.accept(entry.note(costly + " grey cells are not kept out of; Nav2 only makes them cost more"));
        }
        if (mask.count(Mask.FULL) == 0) {
            throw entry.get("mask").bad("no cell is dark enough to keep out of; paint the zones black");
        }
        keepOut.addAll(counted(entry, mask.shapesOf(Mask.FULL)));
    }

    private void addSlow(Field entry) {
        if (entry.find("mask").isEmpty()) {
            SlowZone zone = ShapeFormat.readSlowZone(entry);
            slow.add(new Zones.Slow(counted(entry, zone.pieces()), zone.speed(), false));
            return;
        }
        entry.allow("mask", "type", "base", "multiplier");
        Field type = entry.find("type")
                .orElseThrow(() -> entry.bad("'type' is missing; as in Nav2, 1 means percent and 2 means m/s"));
        boolean percent = type.whole(1, 2) == 1;
        double base = entry.find("base").map(Field::number).orElse(0.0);
        double multiplier = entry.find("multiplier").map(Field::number).orElse(1.0);
        Mask mask = mask(entry);
        if (mask.count(Mask.UNKNOWN) > 0) {
            throw entry.get("mask")
                    .bad(mask.count(Mask.UNKNOWN)
                            + " cells are unknown, so their speed is too; use 'mode: scale', and no transparency");
        }
        // A cell of 0 has no limit, whatever the formula gives.
        for (int value = 1; value <= Mask.FULL; value++) {
            double limit = base + multiplier * value;
            if (mask.count(value) > 0 && limit <= 0) {
                warnings.accept(entry.note(Text.format(
                        "%d cells have a limit of %.4g; Nav2 takes that for none, but here they are crossed at %.2f m/s",
                        mask.count(value), limit, SlowZone.LEAST_SPEED)));
            }
            if (mask.count(value) > 0) {
                slow.add(new Zones.Slow(counted(entry, mask.shapesOf(value)), limit, percent));
            }
        }
    }

    private Mask mask(Field entry) {
        if (++masks > MAX_MASKS) {
            throw entry.bad("a world takes at most " + MAX_MASKS + " masks; paint them into one");
        }
        return new Mask(WorldReader.beside(file, entry.get("mask")));
    }

    private List<Convex> counted(Field entry, List<Convex> more) {
        pieces += more.size();
        if (pieces > WorldReader.MAX_PIECES) {
            throw entry.bad("the zones need over " + WorldReader.MAX_PIECES
                    + " convex pieces; paint masks in flat greys, without soft edges");
        }
        return more;
    }
}
