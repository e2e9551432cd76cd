package io.clearway.app.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.StepMeter;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.core.qp.Osqp;
import java.util.List;

/** A run's outcome, for people and as JSON. */
public final class Summary {
    private Summary() {}

    public static List<String> lines(Recording recording) {
        return recording.verdicts().stream()
                .map(verdict -> verdict.id() + ": "
                        + (verdict.arrived()
                                ? Text.format(
                                        "arrived in %.2f s", verdict.time().orElseThrow())
                                : "did not arrive (" + outcome(verdict, recording) + "): "
                                        + Text.oneLine(verdict.reason()))
                        + Text.format("; least clearance %.1f mm", 1e3 * verdict.minClearance()))
                .toList();
    }

    /** A run that was ended early, as by Ctrl-C, has not run out of time. */
    private static String outcome(Recording.Verdict verdict, Recording recording) {
        return verdict.outcome().equals("timeout") && !recording.over() ? "interrupted" : verdict.outcome();
    }

    public static String timing(Simulation simulation) {
        StepMeter meter = simulation.meter();
        return Text.format(
                "%d steps on %s: mean %.0f us, 99%% %.0f us; slowest route search %.0f ms",
                meter.steps(),
                Osqp.NAME,
                meter.meanMicros(),
                meter.percentileMicros(99),
                simulation.slowestSearchMillis());
    }

    public static String json(Simulation simulation) {
        ObjectNode report = Json.object();
        ArrayNode robots = report.putArray("robots");
        for (Recording.Verdict verdict : simulation.recording().verdicts()) {
            ObjectNode robot = robots.addObject()
                    .put("id", verdict.id())
                    .put("outcome", verdict.outcome())
                    .putNull("time");
            verdict.time().ifPresent(time -> robot.put("time", Json.round(time)));
            robot.put("min_clearance", Math.rint(verdict.minClearance() * 1e6) / 1e6)
                    .put("reason", verdict.reason());
        }
        StepMeter meter = simulation.meter();
        report.putObject("step_us")
                .put("mean", Json.round(meter.meanMicros()))
                .put("p50", meter.percentileMicros(50))
                .put("p99", meter.percentileMicros(99))
                .put("max", meter.percentileMicros(100));
        report.put("plan_ms", Json.round(simulation.slowestSearchMillis()))
                .put("allocated_bytes_per_step", meter.bytesPerStep())
                .put("solver", Osqp.NAME);
        return report.toPrettyString() + "\n";
    }
}
