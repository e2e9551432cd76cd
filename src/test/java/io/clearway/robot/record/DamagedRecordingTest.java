package io.clearway.robot.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.Fixtures;
import io.clearway.adapter.disk.SingleFile;
import io.clearway.adapter.sim.Simulation;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Json;
import io.clearway.core.mcap.McapReader;
import io.clearway.core.mcap.McapRepair;
import io.clearway.core.mcap.McapWriter;
import io.clearway.core.mcap.Topic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedRecordingTest {
    private static final int TICKS = 250;
    private static final byte[] WHOLE = record();

    @TempDir
    Path folder;

    private static byte[] record() {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Simulation simulation = new Simulation(Flights.scenario(Flights.FLEET), 1, (time, event) -> {});
                Recorder recorder = new Recorder(simulation.robot(0), simulation.clock(), new SingleFile(file))) {
            for (int step = 0; step < TICKS; step++) {
                simulation.step();
                recorder.step();
            }
        }
        return file.toByteArray();
    }

    private int messagesIn(byte[] bytes, boolean whole) throws IOException {
        List<Topic> topics = new ArrayList<>();
        assertThat(McapReader.read(
                        Files.write(folder.resolve("cut.mcap"), bytes), (topic, nanos, json) -> topics.add(topic)))
                .isEqualTo(whole);
        return topics.size();
    }

    @Test
    void aFileThatIsCutAnywhereOrEndsInZerosGivesItsWholeChunks() throws IOException {
        int before = 0;
        for (int length = 1; length < WHOLE.length; length += length < 100 || length > WHOLE.length - 300 ? 1 : 131) {
            byte[] cut = Arrays.copyOf(WHOLE, length);
            int messages = messagesIn(cut, false);
            assertThat(messagesIn(Arrays.copyOf(cut, length + 4096), false))
                    .isEqualTo(messages)
                    .isGreaterThanOrEqualTo(before);
            before = messages;
        }
        assertThat(before).isEqualTo(messagesIn(WHOLE, true));
        Flights.Outcome part = Flights.replay(Arrays.copyOf(WHOLE, WHOLE.length * 3 / 5), folder);
        assertThat(part.mismatches()).isZero();
        assertThat(part.ticks()).isBetween(100L, TICKS - 1L);
    }

    @Test
    void sealingKeepsEveryWholeChunkAndGivesTheFileAnEnd() throws IOException {
        byte[] cut = Arrays.copyOf(Arrays.copyOf(WHOLE, WHOLE.length * 3 / 5), WHOLE.length);
        Path file = Files.write(folder.resolve("left.mcap"), cut);
        McapRepair.seal(file);
        assertThat(messagesIn(Files.readAllBytes(file), true)).isPositive().isEqualTo(messagesIn(cut, false));
    }

    @Test
    void aChangedByteAnywhereIsRefused() {
        Random random = Fixtures.random(1);
        for (int trial = 0; trial < 300; trial++) {
            byte[] changed = WHOLE.clone();
            int at = random.nextInt(changed.length - 1);
            changed[at] ^= (byte) (1 << random.nextInt(8));
            assertThatThrownBy(() -> messagesIn(changed, true), "byte %d", at).isInstanceOf(BadInput.class);
        }
    }

    /** The same messages, with each block of inputs changed, under CRCs that are right. */
    private byte[] rewritten(UnaryOperator<ObjectNode> change) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        McapWriter writer = new McapWriter(out);
        McapReader.read(
                Files.write(folder.resolve("whole.mcap"), WHOLE),
                (topic, nanos, json) -> writer.add(
                        topic,
                        nanos,
                        topic.equals(Channels.INPUTS) ? Json.bytes(change.apply((ObjectNode) Json.tree(json))) : json));
        writer.finish();
        return out.toByteArray();
    }

    @Test
    void aLaterFormatAndOtherFilesAreRefusedByName() {
        assertThatThrownBy(() -> Flights.replay(rewritten(block -> block.put("format", 2)), folder))
                .hasMessageContaining("upgrade Clearway");
        assertThatThrownBy(() -> Flights.replay("format: 1\n".getBytes(UTF_8), folder))
                .hasMessageContaining("not an MCAP file");
        assertThatThrownBy(() -> Flights.replay(new byte[500], folder)).hasMessageContaining("empty");
        byte[] foreign = WHOLE.clone();
        foreign[26] = 'x';
        assertThatThrownBy(() -> Flights.replay(foreign, folder)).hasMessageContaining("another program");
    }

    @Test
    void garbledInputsUnderAGoodCrcGiveAMismatchOrAClearRefusal() throws IOException {
        Random random = Fixtures.random(2);
        int noticed = 0;
        for (int trial = 0; trial < 40; trial++) {
            byte[] garbled = rewritten(block -> {
                byte[] data = Base64.getDecoder().decode(block.get("data").asText());
                if (random.nextInt(3) == 0) {
                    data[random.nextInt(data.length)] ^= (byte) (1 << random.nextInt(8));
                }
                return block.put("data", data);
            });
            try {
                noticed += Flights.replay(garbled, folder).mismatches() > 0 ? 1 : 0;
            } catch (BadInput e) {
                assertThat(e).hasMessageContaining("cannot use it as a recording");
                noticed++;
            }
        }
        assertThat(noticed).isGreaterThan(10);
    }
}
