package io.clearway.app.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.adapter.realtime.Daemon;
import io.clearway.app.bench.TableTwo;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.navigate.drive.DriveSettings;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "bench",
        description = "Time the control step as in the paper's Table II, and size the loop rate.")
final class BenchCommand extends Subcommand {
    private static final int WARM_UP_ROUNDS = 3;
    private static final double BUDGET_MICROS = 1e6 * Daemon.SOLVE_SHARE * DriveSettings.STEP;

    @Option(names = "--json", description = "Print JSON in place of the table.")
    boolean json;

    @Option(names = "--2d", description = "Leave out the 3-D shape, whose routes take most of the time.")
    boolean flatOnly;

    @Option(names = "--trials", paramLabel = "N", description = "Random starts per cell (default: 50).")
    int trials = 50;

    @Option(names = "--rounds", paramLabel = "N", description = "Times that each start is driven (default: 5).")
    int rounds = 5;

    @Override
    public Integer call() {
        if (trials < 1 || trials > 10_000 || rounds < 1) {
            throw new BadInput("--trials takes 1 to 10000, and --rounds 1 or more");
        }
        List<TableTwo.Cell> cells = new ArrayList<>();
        for (TableTwo.Shape shape : TableTwo.SHAPES.stream()
                .filter(each -> !flatOnly || each.flat())
                .toList()) {
            err().println("Searching routes for the " + shape.name() + "...");
            cells.addAll(TableTwo.cells(shape, trials));
        }
        err().println("Warming up, then timing...");
        // The cells take turns, so that a machine that drifts slows them all alike.
        for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
            for (TableTwo.Cell cell : cells) {
                cell.round(round >= 0);
            }
        }
        if (json) {
            printJson(cells);
        } else {
            printTable(cells);
        }
        cells.forEach(TableTwo.Cell::close);
        return Main.DONE;
    }

    private void printJson(List<TableTwo.Cell> cells) {
        ObjectNode report = Json.object();
        ArrayNode list = report.putArray("cells");
        for (TableTwo.Cell cell : cells) {
            list.addObject()
                    .put("shape", cell.shape.name())
                    .put("horizon", cell.horizon)
                    .put("gamma", cell.gamma)
                    .put("mean_us", Json.round(cell.meter.meanMicros()))
                    .put("std_us", Json.round(cell.meter.deviationMicros()))
                    .put("p99_us", cell.meter.percentileMicros(99))
                    .put("allocated_bytes_per_step", cell.meter.bytesPerStep())
                    .put("qps_per_step", Json.round(cell.qpsPerStep()))
                    .put("iterations_per_qp", Json.round(cell.iterationsPerQp()))
                    .put("osqp_share", Json.round(cell.solverShare()))
                    .put("refused_share", Json.round(cell.refusedShare()))
                    .put("paper_mean_us", Json.round(1e3 * cell.paperMillis()));
        }
        out().println(report.toPrettyString());
    }

    private void printTable(List<TableTwo.Cell> cells) {
        out().println("shape        N  gamma  mean us  std us  99% us  bytes   QPs  iters  in OSQP  refused  paper us");
        for (TableTwo.Cell cell : cells) {
            out().println(Text.format(
                    "%-10s %3d %6.1f %8.1f %7.1f %7.1f %6.0f %5.2f %6.1f %7.0f%% %7.1f%% %9.0f",
                    cell.shape.name(),
                    cell.horizon,
                    cell.gamma,
                    cell.meter.meanMicros(),
                    cell.meter.deviationMicros(),
                    cell.meter.percentileMicros(99),
                    cell.meter.bytesPerStep(),
                    cell.qpsPerStep(),
                    cell.iterationsPerQp(),
                    100 * cell.solverShare(),
                    100 * cell.refusedShare(),
                    1e3 * cell.paperMillis()));
        }
        out().println(
                        "\nThe paper's figures are for Python on another machine (Core i9-12900K), so they are no measure of this one.");
        for (int horizon : TableTwo.HORIZONS) {
            double slowest = cells.stream()
                    .filter(cell -> cell.horizon == horizon && cell.shape.flat())
                    .mapToDouble(cell -> cell.meter.percentileMicros(99))
                    .max()
                    .orElse(0);
            // A step may take a quarter of the period, which leaves the rest for route search and the network.
            out().println(
                            slowest > BUDGET_MICROS
                                    ? Text.format("Horizon %d: too slow here; solves would be cut off.", horizon)
                                    : Text.format(
                                            "Horizon %d: loop.rate up to %d Hz.",
                                            horizon, 100 / (int) Math.ceil(4 * slowest / 1e4)));
        }
    }
}
