package io.clearway.navigate.dodge;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;

import io.clearway.core.model.State;
import io.clearway.core.motion.Route;

/** The next part of a route as evenly spaced points, without its times: the line that a robot returns to. */
final class Guide {
    private static final int POINTS = 128;
    /** Seconds between samples of the route. */
    private static final double SAMPLE = 0.04;

    final double spacing;
    private final double[] x = new double[POINTS];
    private final double[] y = new double[POINTS];
    private final double[] probe = new double[State.SIZE];
    private int last;
    private boolean ends;

    /** @param length the metres of a route that it holds */
    Guide(double length) {
        spacing = length / POINTS;
    }

    void follow(Route route, double clock) {
        route.sample(clock, probe);
        stayAt(probe);
        for (double time = clock; time < route.duration() + SAMPLE && ends; time += SAMPLE) {
            route.sample(time, probe);
            for (double apart; ends && (apart = distance(last, probe[X], probe[Y])) >= spacing; last++) {
                x[last + 1] = x[last] + (probe[X] - x[last]) * spacing / apart;
                y[last + 1] = y[last] + (probe[Y] - y[last]) * spacing / apart;
                ends = last + 2 < POINTS;
            }
        }
        if (ends) {
            x[last] = probe[X];
            y[last] = probe[Y];
        }
    }

    void stayAt(double[] state) {
        last = 0;
        ends = true;
        x[0] = state[X];
        y[0] = state[Y];
    }

    /** The nearest point from one on. */
    int advance(int from, double px, double py) {
        int at = from;
        while (at < last && distance(at + 1, px, py) <= distance(at, px, py)) {
            at++;
        }
        return at;
    }

    int ahead(int from, double metres) {
        return Math.min(last, from + (int) Math.ceil(metres / spacing));
    }

    /** The way to its end from a place, by one of its points. */
    double wayLeft(int by, double px, double py) {
        return distance(by, px, py) + (last - by) * spacing;
    }

    /** Whether its last point is the route's end. */
    boolean ends() {
        return ends;
    }

    /** The x of a point that is shifted to the left. The shift fades towards the end. */
    double x(int at, double shift) {
        return at == last ? x[at] : x[at] - faded(at, shift) * (y[at + 1] - y[at]) / spacing;
    }

    double y(int at, double shift) {
        return at == last ? y[at] : y[at] + faded(at, shift) * (x[at + 1] - x[at]) / spacing;
    }

    private double faded(int at, double shift) {
        return Math.copySign(Math.min(Math.abs(shift), (last - at) * spacing), shift);
    }

    private double distance(int at, double px, double py) {
        return Math.sqrt((x[at] - px) * (x[at] - px) + (y[at] - py) * (y[at] - py));
    }
}
