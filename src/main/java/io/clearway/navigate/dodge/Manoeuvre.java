package io.clearway.navigate.dodge;

import java.util.ArrayList;
import java.util.List;

/**
 * What a robot does for a while, before it heads for its route again at full speed.
 *
 * @param value for {@link Kind#ALONGSIDE} the metres to the left of the route, else the heading in the world
 * @param speed a share of the top speed, which is negative in reverse
 */
record Manoeuvre(Kind kind, double value, double speed, double seconds) {
    enum Kind {
        ALONGSIDE,
        HEADING
    }

    static final Manoeuvre CARRY_ON = new Manoeuvre(Kind.ALONGSIDE, 0, 1, 0);

    private static final double[] SECONDS = {0.6, 1.2, 2.2, Rollout.HORIZON};
    private static final double[] SLOW_SPEEDS = {0, 0.25, 0.5, 0.75};
    private static final double[] SPEEDS = {1, 0.5};
    /** Metres beside the route, beyond the body's radius: enough to pass a walker closely, at ease, and widely. */
    private static final double[] SHIFTS = {0.2, 0.5, 1};
    /** Radians from the present heading. */
    private static final double[] TURNS = {0.25, 0.55, 0.95, 1.5, 2.3};

    private static final double[] REVERSE_TURNS = {0, -0.9, 0.9};

    /** All that are worth trying for a robot with this heading. */
    static List<Manoeuvre> repertoire(double yaw, double radius, boolean reverses) {
        List<Manoeuvre> all = new ArrayList<>(List.of(CARRY_ON));
        for (double seconds : SECONDS) {
            for (double speed : SLOW_SPEEDS) {
                all.add(new Manoeuvre(Kind.ALONGSIDE, 0, speed, seconds));
            }
            for (double speed : SPEEDS) {
                all.add(new Manoeuvre(Kind.HEADING, yaw, speed, seconds));
                for (int side = -1; side <= 1; side += 2) {
                    for (int i = 0; i < SHIFTS.length && seconds > 2; i++) {
                        all.add(new Manoeuvre(Kind.ALONGSIDE, side * (radius + SHIFTS[i]), speed, seconds));
                    }
                    for (int i = 0; i < TURNS.length && seconds < Rollout.HORIZON; i++) {
                        all.add(new Manoeuvre(Kind.HEADING, yaw + side * TURNS[i], speed, seconds));
                    }
                }
            }
            for (int i = 0; i < REVERSE_TURNS.length && reverses && seconds < Rollout.HORIZON; i++) {
                all.add(new Manoeuvre(Kind.HEADING, yaw + REVERSE_TURNS[i], -1, seconds));
            }
        }
        return all;
    }

    /** What is left of it after some seconds. */
    Manoeuvre after(double elapsed) {
        return new Manoeuvre(kind, value, speed, seconds - elapsed);
    }
}
