package io.clearway.app.calibrate;

import java.util.Locale;

enum Side {
    LEFT,
    RIGHT;

    Side other() {
        return this == LEFT ? RIGHT : LEFT;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
