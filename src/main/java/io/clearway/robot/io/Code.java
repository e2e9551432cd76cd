package io.clearway.robot.io;

import java.util.Locale;

/** What happened, as a word that programs can rely on. Enums implement it, and never rename a constant. */
public interface Code {
    String name();

    default String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    default Reason because(String sentence) {
        return new Reason(this, sentence);
    }
}
