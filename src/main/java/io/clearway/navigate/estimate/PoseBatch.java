package io.clearway.navigate.estimate;

import io.clearway.core.model.Tape;
import java.util.stream.Stream;

/** The poses that one wheel step takes in. */
public final class PoseBatch implements Tape.Content {
    /** More than the 500 poses a second that a robot admits. Any beyond it wait for the next step. */
    public static final int CAPACITY = 8;

    private final PoseFix[] fixes =
            Stream.generate(PoseFix::new).limit(CAPACITY).toArray(PoseFix[]::new);
    private int size;

    public void clear() {
        size = 0;
    }

    /** The next fix, for the caller to fill. */
    public PoseFix add() {
        return fixes[size++];
    }

    public int size() {
        return size;
    }

    public PoseFix get(int index) {
        return fixes[index];
    }

    /** The count of numbers depends on the count of poses. */
    @Override
    public void transfer(Tape tape) {
        size = tape.of(size);
        for (int i = 0; i < size; i++) {
            fixes[i].transfer(tape);
        }
    }
}
