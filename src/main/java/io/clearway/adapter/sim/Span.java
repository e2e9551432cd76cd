package io.clearway.adapter.sim;

/** A stretch of time, in seconds from the start of a run. */
public record Span(double from, double to) {
    public boolean contains(double time) {
        return time >= from && time < to;
    }
}
