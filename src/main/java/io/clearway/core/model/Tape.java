package io.clearway.core.model;

import java.util.List;

/**
 * A row of numbers that an object is saved to or restored from, without allocating. One method serves both ways, as in
 * {@code speed = tape.of(speed)}, so the two cannot drift apart.
 */
public final class Tape {
    /** An object whose changing fields all pass through a tape, always as the same count of numbers unless it says so. */
    public interface Content {
        void transfer(Tape tape);
    }

    private final long[] words;
    private boolean restoring;
    private int size;
    private int at;

    public Tape(int capacity) {
        words = new long[capacity];
    }

    /** The count of numbers that an object takes. */
    public static int sizeOf(Content content) {
        Tape counter = new Tape(0);
        content.transfer(counter);
        return counter.at;
    }

    public void save(Content content) {
        restoring = false;
        at = 0;
        content.transfer(this);
        resize(at);
    }

    public void restore(Content content) {
        restoring = true;
        at = 0;
        content.transfer(this);
    }

    /** Past the end of what was saved a value stays as it is, so fields may be added at the end of a content. */
    public long of(long value) {
        int index = at++;
        if (restoring) {
            return index < size ? words[index] : value;
        }
        if (index < words.length) {
            words[index] = value;
        }
        return value;
    }

    public int of(int value) {
        return (int) of((long) value);
    }

    public boolean of(boolean value) {
        return of(value ? 1L : 0L) != 0;
    }

    public double of(double value) {
        return Double.longBitsToDouble(of(Double.doubleToLongBits(value)));
    }

    /** A constant goes by its name, so that an enum may gain constants. */
    public <E extends Enum<E>> E of(E value, List<E> constants) {
        int name = of(value.name().hashCode());
        for (int i = 0; restoring && i < constants.size(); i++) {
            if (constants.get(i).name().hashCode() == name) {
                return constants.get(i);
            }
        }
        return value;
    }

    public void all(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = of(values[i]);
        }
    }

    public void all(int[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = of(values[i]);
        }
    }

    public void all(double[][] rows) {
        for (double[] row : rows) {
            all(row);
        }
    }

    public int size() {
        return size;
    }

    public void resize(int newSize) {
        if (newSize < 0 || newSize > words.length) {
            throw new IllegalArgumentException("a tape holds at most " + words.length + " numbers, not " + newSize);
        }
        size = newSize;
    }

    public long word(int index) {
        return words[index];
    }

    public void setWord(int index, long word) {
        words[index] = word;
    }
}
