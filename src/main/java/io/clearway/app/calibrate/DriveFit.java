package io.clearway.app.calibrate;

import io.clearway.adapter.base.DriveModel.Response;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** Works out a drive's scale, track, lag and motor lines, and the poses' delay, from a calibration's runs. */
final class DriveFit {
    private static final double LEAST_LAG = 0.005;
    /** A slower motor is not steady by the end of a spin. */
    private static final double MOST_LAG = 0.7;

    private static final double MOST_DEADBAND = 0.9;
    private static final double LEAST_TRACK = 0.01;
    private static final double MOST_TRACK = 10;
    private static final double MOST_DELAY = 1;
    /** Each search looks at this many points, and then at as many again around the best. */
    private static final int SEARCH_POINTS = 50;

    private final List<Run> runs;
    private final List<Run> straights;
    private final List<Run> spins;
    private final Calibration.Known known;
    private final boolean tracked;
    private final boolean timed;

    /** @param runs each kind with its gentlest pair first */
    DriveFit(List<Run> runs, Calibration.Known known, boolean tracked, boolean timed) {
        this.runs = runs;
        this.known = known;
        this.tracked = tracked;
        this.timed = timed;
        spins = runs.stream().filter(Run::spins).toList();
        straights = runs.stream().filter(run -> !run.spins()).toList();
    }

    Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        double lateness = sum(spins, run -> (known.encoders() ? run.spread() : run.yaw()).lateness()) / spins.size();
        double delay = tracked && !timed ? delay(lateness) : 0;
        double lag = Math.max(LEAST_LAG, known.encoders() ? lateness : lateness - delay);
        double track;
        MotorLines lines;
        if (known.encoders()) {
            double ticksPerMetre = tracked ? ticksPerMetre() : known.ticksPerMetre();
            if (tracked) {
                values.put("ticks_per_metre", Math.round(ticksPerMetre));
            }
            track = tracked ? ticksPerRadian(lag, delay) / ticksPerMetre : known.track();
            lines = MotorLines.fit(runs.stream()
                    .map(run -> new MotorLines.Steady(
                            run,
                            run.leftTicks().speed(lag) / ticksPerMetre,
                            run.rightTicks().speed(lag) / ticksPerMetre))
                    .toList());
        } else {
            List<BodyRates> rates = runs.stream()
                    .map(run -> new BodyRates(
                            run,
                            run.ahead().earlierBy(delay).speed(lag),
                            run.yaw().earlierBy(delay).speed(lag)))
                    .toList();
            // The right track is the one at which spins and straight runs tell of the same motors.
            track = Math.exp(least(
                    Math.log(LEAST_TRACK / 2),
                    Math.log(2 * MOST_TRACK),
                    log -> linesFor(rates, Math.exp(log)).misfit()));
            lines = linesFor(rates, track);
        }
        if (tracked) {
            values.put("track", Json.round(track));
        }
        values.put("lag", Json.round(lag));
        values.put("deadband", mean(lines, Response::deadband));
        values.put("top_speed", mean(lines, Response::topSpeed));
        lines.responses().forEach((key, response) -> {
            requireSense(response, lines.turnDuty(), lag, track);
            values.put(key, response);
        });
        values.put("turn_duty", Json.round(lines.turnDuty()));
        if (tracked && !timed) {
            values.put("pose_delay", Json.round(Math.max(0, known.poseDelay() + delay)));
        }
        return values;
    }

    private static double mean(MotorLines lines, ToDoubleFunction<Response> part) {
        return Json.round(
                lines.responses().values().stream().mapToDouble(part).average().orElseThrow());
    }

    private record BodyRates(Run run, double speed, double turnRate) {}

    private static MotorLines linesFor(List<BodyRates> rates, double track) {
        return MotorLines.fit(rates.stream()
                .map(body -> new MotorLines.Steady(
                        body.run, body.speed - body.turnRate * track / 2, body.speed + body.turnRate * track / 2))
                .toList());
    }

    private double ticksPerMetre() {
        ToDoubleFunction<Run> rolled = run -> Math.signum(run.leftPower())
                * (run.after().leftTicks()
                        - run.before().leftTicks()
                        + run.after().rightTicks()
                        - run.before().rightTicks())
                / 2;
        return sum(straights, rolled)
                / sum(
                        straights,
                        run -> Math.signum(run.leftPower()) * run.before().arcTo(run.after()));
    }

    /** From the steady part of the spins. A skid-steer's tyres slide in a turn, so it comes out wider than it is built. */
    private double ticksPerRadian(double lag, double delay) {
        return sum(spins, run -> Math.abs(run.spread().speed(lag)))
                / sum(spins, run -> Math.abs(run.yaw().earlierBy(delay).speed(lag)));
    }

    /**
     * How much later than their times say the poses show the start of a spin. The wheels show when it began. Only the
     * gentlest spins serve, as the tyres slip in the others. Without encoders it is the dead time before the lag begins.
     */
    private double delay(double lateness) {
        if (known.encoders()) {
            return least(
                    -known.poseDelay() - MOST_DELAY / 10,
                    MOST_DELAY,
                    delay -> sum(
                            spins.subList(0, 2),
                            run -> run.yaw()
                                    .head(0.75)
                                    .misfit(time -> run.spread().at(time - delay))));
        }
        return least(
                -known.poseDelay(),
                lateness - LEAST_LAG,
                delay -> sum(
                        spins, run -> run.yaw().misfit(time -> Curve.stepResponse(time - delay, lateness - delay))));
    }

    private static void requireSense(Response response, double turnDuty, double lag, double track) {
        if (!(response.deadband() + turnDuty <= MOST_DEADBAND
                && response.topSpeed() > 0
                && Double.isFinite(response.topSpeed())
                && lag <= MOST_LAG
                && track >= LEAST_TRACK
                && track <= MOST_TRACK)) {
            throw new Failure(Text.format(
                    "the measurements make no sense (deadband %.2f, top speed %.2f, lag %.2f, track %.3f); check for slipping wheels, a flat battery or lost poses",
                    response.deadband() + turnDuty, response.topSpeed(), lag, track));
        }
    }

    /** Where in a range a cost is least. */
    private static double least(double low, double high, DoubleUnaryOperator cost) {
        double step = (high - low) / SEARCH_POINTS;
        double coarse = leastOnGrid(low, high, cost);
        return leastOnGrid(Math.max(low, coarse - step), Math.min(high, coarse + step), cost);
    }

    private static double leastOnGrid(double low, double high, DoubleUnaryOperator cost) {
        double best = Double.NaN;
        double bestCost = Double.POSITIVE_INFINITY;
        for (int point = 0; point <= SEARCH_POINTS; point++) {
            double candidate = low + (high - low) * point / SEARCH_POINTS;
            double candidateCost = cost.applyAsDouble(candidate);
            if (candidateCost < bestCost) {
                best = candidate;
                bestCost = candidateCost;
            }
        }
        return best;
    }

    private static double sum(List<Run> some, ToDoubleFunction<Run> value) {
        return some.stream().mapToDouble(value).sum();
    }
}
