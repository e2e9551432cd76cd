package io.clearway.adapter.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.core.mcap.McapRepair;
import io.clearway.core.mcap.McapWriter;
import io.clearway.core.mcap.Topic;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingFolderTest {
    private static final int LIMIT = 100_000;

    @TempDir
    Path folder;

    private static void write(RecordingFolder archive, boolean incident) throws IOException {
        try (OutputStream out = archive.begin()) {
            McapWriter writer = new McapWriter(out);
            writer.add(new Topic("/t", "t", "{}"), 0, "1".repeat(9000).getBytes(UTF_8));
            if (incident) {
                archive.keep(true);
            }
            writer.finish();
        }
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(path -> path.getFileName().toString().replaceAll("^0+|-\\d+T\\d+Z|\\.mcap", ""))
                    .filter(name -> !name.equals(".lock"))
                    .toList();
        }
    }

    @Test
    void plainFilesGoFirstAndOthersFilesStay() throws IOException {
        Files.writeString(folder.resolve("notes.txt"), "mine");
        try (RecordingFolder archive = new RecordingFolder(folder, LIMIT)) {
            for (int number = 1; number <= 30; number++) {
                write(archive, number == 4);
            }
        }
        assertThat(names())
                .containsExactlyInAnyOrder(
                        "notes.txt", "3-incident", "4-incident", "23", "24", "25", "26", "27", "28", "29", "30");
    }

    @Test
    void incidentsGoTooOnceNothingElseIsLeft() throws IOException {
        try (RecordingFolder archive = new RecordingFolder(folder, LIMIT)) {
            for (int number = 1; number <= 14; number++) {
                write(archive, true);
            }
        }
        assertThat(names()).hasSize(10).contains("5-incident", "14-incident");
    }

    @Test
    void whatACrashLeftIsSealedAndKeptAtTheNextStart() throws IOException {
        try (RecordingFolder archive = new RecordingFolder(folder, LIMIT);
                OutputStream out = archive.begin()) {
            out.write(new byte[] {(byte) 0x89, 'M', 'C'});
            assertThatThrownBy(() -> new RecordingFolder(folder, LIMIT).begin()).hasMessageContaining("another daemon");
        }
        try (RecordingFolder archive = new RecordingFolder(folder, LIMIT)) {
            write(archive, false);
        }
        assertThat(names()).containsExactlyInAnyOrder("1-incident", "2");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(McapRepair.hasEnd(files.filter(path -> path.toString().contains("incident"))
                            .findFirst()
                            .orElseThrow()))
                    .isTrue();
        }
    }
}
