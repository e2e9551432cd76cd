package io.clearway.navigate.route;

import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A value for each cell of a search, by open addressing. Boxing the keys would cost as much as a move's geometry. */
final class CellMap<V> {
    private static final int FIRST_SLOTS = 256;
    /** Fibonacci hashing, which spreads keys that differ only in a few bits. */
    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    private long[] keys = new long[FIRST_SLOTS];
    private @Nullable Object[] values = new Object[FIRST_SLOTS];
    private int size;

    @SuppressWarnings("unchecked") // Only put stores values.
    @Nullable
    V get(long key) {
        return (V) values[slotOf(key)];
    }

    V getOr(long key, V absent) {
        V value = get(key);
        return value == null ? absent : value;
    }

    V getOrMake(long key, LongFunction<V> maker) {
        V value = get(key);
        if (value == null) {
            value = maker.apply(key);
            put(key, value);
        }
        return value;
    }

    void put(long key, V value) {
        int slot = slotOf(key);
        size += values[slot] == null ? 1 : 0;
        keys[slot] = key;
        values[slot] = value;
        if (2 * size > keys.length) {
            grow();
        }
    }

    private int slotOf(long key) {
        int mask = keys.length - 1;
        int slot = (int) ((key * SPREAD) >>> Integer.SIZE) & mask;
        while (values[slot] != null && keys[slot] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void grow() {
        long[] oldKeys = keys;
        @Nullable Object[] oldValues = values;
        keys = new long[2 * oldKeys.length];
        values = new Object[keys.length];
        for (int old = 0; old < oldKeys.length; old++) {
            if (oldValues[old] != null) {
                int slot = slotOf(oldKeys[old]);
                keys[slot] = oldKeys[old];
                values[slot] = oldValues[old];
            }
        }
    }
}
