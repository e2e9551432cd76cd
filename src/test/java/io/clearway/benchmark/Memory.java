package io.clearway.benchmark;

import io.clearway.app.config.ScenarioFile;
import io.clearway.core.input.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** Resident memory over a million control steps. The steps allocate nothing on the heap, so growth would be native. */
public final class Memory {
    private Memory() {}

    static long kilobytes(String key) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(key))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }

    public static void main(String[] arguments) throws IOException {
        try (MazeDrive drive = new MazeDrive(ScenarioFile.example("maze"))) {
            for (int tenth = -2; tenth <= 10; tenth++) {
                if (tenth >= 0) {
                    System.out.println(Text.format("%,9d steps: %d kB resident", tenth * 100_000, kilobytes("VmRSS")));
                }
                IntStream.range(0, 100_000).forEach(step -> drive.step());
            }
        }
    }
}
