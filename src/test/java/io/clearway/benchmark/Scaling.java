package io.clearway.benchmark;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Scenario;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.config.Yaml;
import io.clearway.core.input.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Step and load time among 1,000 and 10,000 posts at one density. The posts along the route are the same in both. */
public final class Scaling {
    private Scaling() {}

    private static String forest(int side) {
        StringBuilder text = new StringBuilder("format: 1\nworld:\n  obstacles:\n");
        for (int i = 0; i < side * side; i++) {
            int column = i % side;
            int row = i / side;
            Random jitter = Fixtures.random(1000L * row + column);
            text.append(Text.format(
                    "    - box: {center: [%.3f, %.3f], size: [0.2, 0.2], yaw: %.2f}%n",
                    0.7 * column + jitter.nextDouble(0.1), 0.7 * row + jitter.nextDouble(0.1), jitter.nextDouble(3)));
        }
        return text
                + "robots:\n  - {id: r, footprint: [{box: {center: [0, 0], size: [0.3, 0.24]}}], limits: {speed: 0.6, accel: 0.8, turn_rate: 1.5}, start: [3.9, 3.9, 0], goal: [15.1, 10.9]}\n";
    }

    public static void main(String[] arguments) {
        List<String> texts = List.of(forest(32), forest(101));
        double[][] loads = new double[2][9];
        double[][] steps = new double[2][9];
        for (int round = 0; round < 9; round++) {
            for (int size = 0; size < 2; size++) {
                long began = System.nanoTime();
                Scenario scenario = ScenarioFile.read(Yaml.parse(texts.get(size), "forest"), Path.of("forest.yaml"));
                loads[size][round] = (System.nanoTime() - began) / 1e6;
                try (MazeDrive drive = new MazeDrive(scenario)) {
                    began = System.nanoTime();
                    IntStream.range(0, 5000).forEach(step -> drive.step());
                    steps[size][round] = (System.nanoTime() - began) / 5e6;
                }
            }
        }
        System.out.println(Text.format(
                "1,024 and 10,201 obstacles, medians of nine: step %.1f and %.1f us (x%.2f), load %.0f and %.0f ms (x%.1f)",
                median(steps[0]),
                median(steps[1]),
                median(steps[1]) / median(steps[0]),
                median(loads[0]),
                median(loads[1]),
                median(loads[1]) / median(loads[0])));
    }

    private static double median(double[] values) {
        return DoubleStream.of(values).sorted().toArray()[values.length / 2];
    }
}
