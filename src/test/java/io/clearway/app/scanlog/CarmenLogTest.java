package io.clearway.app.scanlog;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.Returns;
import io.clearway.navigate.mapping.Mapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CarmenLogTest {
    private static final String LOG = """
            # A comment
            PARAM robot_width 0.5 0 host 0
            FLASER 3 1 2 81.9 5 5 1.5707963 0 0 0 10.5 host 0.5
            ODOM 0 0 0 0 0 0 10.6 host 0.6
            FLASER 4 1 inf 3 0 5 6 1.5707963 0 0 0 10.7 host 0.7
            """;

    @TempDir
    Path folder;

    private List<ScanLog.Entry> read(byte[] bytes) throws IOException {
        List<ScanLog.Entry> entries = new ArrayList<>();
        ScanLog.open(Files.write(folder.resolve("log.clf"), bytes)).read(entries::add);
        return entries;
    }

    private static byte[] gzipped(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    @Test
    void beamsSpanHalfATurnFromTheRightHoweverTheFileIsSaved() throws IOException {
        for (byte[] bytes : List.of(
                LOG.getBytes(UTF_8),
                gzipped(LOG),
                LOG.replace("\n", "\r\n").getBytes(UTF_16),
                (LOG + "\0\0").getBytes(UTF_8))) {
            List<ScanLog.Entry> entries = read(bytes);
            assertThat(entries).extracting(ScanLog.Entry::time).containsExactly(10.5, 10.7);
            Returns first = entries.get(0).returns();
            assertThat(List.of(first.y(0), first.x(1), (double) first.size())).containsExactly(-1.0, 2.0, 2.0);
            assertThat(entries.get(1).returns().x(1)).isEqualTo(3);
            assertThat(entries.get(1).step().x()).isCloseTo(1, within(1e-6));
        }
    }

    @Test
    void theNewFormGivesItsOwnAnglesAndItsOldTwinIsSkipped() throws IOException {
        String log = "ROBOTLASER1 0 0 3.14 1.5707963 5 0.01 0 3 1 2 5 1 77 0 0 0 0 0 0 0 0 0 0 0 3.5 host 0\n" + LOG;
        assertThat(read(log.getBytes(UTF_8))).singleElement().satisfies(entry -> {
            Returns returns = entry.returns();
            assertThat(List.of(entry.time(), returns.x(0), returns.y(1), (double) returns.size()))
                    .containsExactly(3.5, 1.0, 2.0, 2.0);
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            FLASER 3 1 2 | :6: the log is cut short
            FLASER | :6: the log is cut short
            FLASER 3 1 2 0 0 0 0 0 0 1 h 1; | :6: this FLASER line has 13 words, and with 3 ranges it should have 14
            FLASER 2 1 2,5 0 0 0 0 0 0 1 h 1; | :6: range 2 is '2,5'
            FLASER 2 1 -2 0 0 0 0 0 0 1 h 1; | :6: range 2 is '-2'
            FLASER 2 1 2 0 NaN 0 0 0 0 1 h 1; | :6: the laser's y is 'NaN'
            FLASER 2 1 2 900 0 0 0 0 0 1 h 1; | :6: the odometry jumps by 895 m
            FLASER 99999 1; | :6: the number of ranges is '99999'
            2.5 1.5; | :6: expected the name of a CARMEN message
            """)
    void damageGivesItsLineAndCause(String line, String message) {
        assertThatThrownBy(() -> read((LOG + line.replace(';', '\n')).getBytes(UTF_8)))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("log.clf" + message);
    }

    @Test
    void aCutArchiveAndAFileWithoutScansAreRefused() throws IOException {
        byte[] whole = gzipped(LOG);
        assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 12))).hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(new byte[0])).hasMessageContaining("has no scans");
    }

    @Test
    void whateverIsDamagedItIsRefusedOrGivesFinitePoses() throws IOException {
        Random random = new Random(1);
        String ranges = " 2.5".repeat(20);
        String log = "FLASER 20%s 0 0 0 0 0 0 1 h 1\nFLASER 20%1$s 0.5 0 0.1 0 0 0 2 h 2\n".formatted(ranges);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++) {
            byte[] bytes = trial % 4 == 0 ? gzipped(log) : log.getBytes(UTF_8);
            for (int damage = random.nextInt(3); damage >= 0; damage--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextInt(4) == 0 ? random.nextInt() : "0199e-. \n".charAt(random.nextInt(9)));
            }
            try {
                Mapper mapper = new Mapper(Pose.ORIGIN, Odometry.LOGGED);
                for (ScanLog.Entry entry : read(bytes)) {
                    Pose pose = mapper.step(entry.step(), entry.returns()).pose();
                    assertThat(pose.x() + pose.y() + pose.yaw() + entry.time()).isFinite();
                }
            } catch (BadInput e) {
                assertThat(e.getMessage()).contains("log.clf:").doesNotContain("\n");
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 390);
    }
}
