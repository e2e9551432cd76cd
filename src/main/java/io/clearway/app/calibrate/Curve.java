package io.clearway.app.calibrate;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** How far something had gone at each time since the motors were switched on. */
record Curve(List<Sample> samples) {
    /** Only this last share of a run is taken for its speed, as the start has backlash and slip in it. */
    private static final double SETTLED_SHARE = 0.6;

    record Sample(double time, double value) {}

    /** The line y = slope * x + offset, fitted by least squares. */
    private record Line(double slope, double offset) {}

    /** How far a motor with a first-order lag has gone at a time, if its speed in the end is 1. */
    static double stepResponse(double time, double lag) {
        return time <= 0 ? 0 : time - lag * (1 - Math.exp(-time / lag));
    }

    /** The speed that it tends to, given the motors' lag. */
    double speed(double lag) {
        return tail(SETTLED_SHARE).against(time -> stepResponse(time, lag)).slope;
    }

    /** Once steady, a curve runs as speed * (time - lateness). This is the lag, and any dead time on top. */
    double lateness() {
        Line line = tail(1 - SETTLED_SHARE).against(time -> time);
        return -line.offset / line.slope;
    }

    /** The share of this curve's variance that remains when a shape is scaled and moved to fit it. */
    double misfit(DoubleUnaryOperator shape) {
        Line line = against(shape);
        double mean = samples.stream().mapToDouble(Sample::value).average().orElse(0);
        double left = 0;
        double whole = 0;
        for (Sample sample : samples) {
            left += square(sample.value - line.offset - line.slope * shape.applyAsDouble(sample.time));
            whole += square(sample.value - mean);
        }
        return left / whole;
    }

    /** The value at a time: between the samples on a straight line, and beyond them as the nearest two run. */
    double at(double time) {
        if (time <= 0) {
            return 0;
        }
        int low = 0;
        int high = samples.size() - 1;
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (samples.get(middle).time <= time) {
                low = middle;
            } else {
                high = middle;
            }
        }
        Sample before = samples.get(low);
        Sample after = samples.get(high);
        return before.value + (after.value - before.value) * (time - before.time) / (after.time - before.time);
    }

    Curve earlierBy(double seconds) {
        return new Curve(samples.stream()
                .map(sample -> new Sample(sample.time - seconds, sample.value))
                .toList());
    }

    /** The samples in the first share of the time. */
    Curve head(double share) {
        return new Curve(
                samples.stream().filter(sample -> sample.time <= share * end()).toList());
    }

    private Curve tail(double share) {
        return new Curve(samples.stream()
                .filter(sample -> sample.time >= (1 - share) * end())
                .toList());
    }

    private double end() {
        return samples.get(samples.size() - 1).time;
    }

    private Line against(DoubleUnaryOperator shape) {
        double sumX = 0;
        double sumY = 0;
        double sumXx = 0;
        double sumXy = 0;
        for (Sample sample : samples) {
            double x = shape.applyAsDouble(sample.time);
            sumX += x;
            sumY += sample.value;
            sumXx += x * x;
            sumXy += x * sample.value;
        }
        int count = samples.size();
        double slope = (count * sumXy - sumX * sumY) / (count * sumXx - sumX * sumX);
        return new Line(slope, (sumY - slope * sumX) / count);
    }

    private static double square(double value) {
        return value * value;
    }
}
