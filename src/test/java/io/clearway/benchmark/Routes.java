package io.clearway.benchmark;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.WarmUp;
import io.clearway.app.config.ScenarioFile;
import io.clearway.core.input.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Load time, route search time and peak memory for the scenario files given. */
public final class Routes {
    private Routes() {}

    public static void main(String[] files) throws IOException {
        // The daemon has had this warm-up before its first goal.
        WarmUp.run(Fixtures.rover("warm"), 6000, 10);
        for (String file : files) {
            long began = System.nanoTime();
            Scenario scenario = ScenarioFile.read(Path.of(file));
            double load = (System.nanoTime() - began) / 1e6;
            double[] millis = IntStream.range(0, 5)
                    .mapToDouble(round -> {
                        long start = System.nanoTime();
                        MazeDrive.route(scenario);
                        return (System.nanoTime() - start) / 1e6;
                    })
                    .toArray();
            System.out.println(Text.format(
                    "%-18s %6d pieces, load %5.0f ms, first route %5.0f ms, median of five %5.0f ms",
                    scenario.name(),
                    scenario.world().obstacles().size(),
                    load,
                    millis[0],
                    DoubleStream.of(millis).sorted().toArray()[2]));
        }
        System.out.println("peak resident memory: " + Memory.kilobytes("VmHWM") / 1024 + " MB");
    }
}
