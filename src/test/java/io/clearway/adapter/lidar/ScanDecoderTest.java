package io.clearway.adapter.lidar;

import static io.clearway.adapter.lidar.Protocol.After.SOUND_PACKET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.core.scan.Scan;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScanDecoderTest {
    private final List<Scan> scans = new ArrayList<>();
    private final Random random = new Random(1);

    private ScanDecoder decoder(LidarModel model, boolean upsideDown) {
        return new ScanDecoder(model, upsideDown, scan -> {
            Scan copy = new Scan();
            copy.copyFrom(scan);
            scans.add(copy);
        });
    }

    private void feed(ScanDecoder decoder, byte[] bytes) {
        for (int at = 0, length; at < bytes.length; at += length) {
            length = Math.min(1 + random.nextInt(300), bytes.length - at);
            decoder.accept(Arrays.copyOfRange(bytes, at, at + length), length, 0);
        }
    }

    /** The beams that do not end on a wall of the room. */
    private int wrongBeams(int mirror) {
        int wrong = 0;
        for (Scan scan : scans) {
            for (int i = 0; i < scan.size(); i++) {
                wrong += Math.abs(scan.range(i) - MadeStream.wall(mirror * scan.angle(i))) < 0.004 ? 0 : 1;
            }
        }
        return wrong;
    }

    @ParameterizedTest
    @EnumSource(names = {"LD19", "RPLIDAR_A1", "RPLIDAR_C1", "YDLIDAR_X2", "YDLIDAR_X4"})
    void aStreamJoinedAtAnyByteGivesWholeTurnsOfTheRoom(LidarModel model) {
        byte[] bytes = new MadeStream(model).seconds(0.45);
        for (int skip = 100; skip < 106; skip++) {
            scans.clear();
            feed(decoder(model, false), Arrays.copyOfRange(bytes, skip, bytes.length));
            assertThat(scans)
                    .hasSize(3)
                    .allSatisfy(scan ->
                            assertThat(scan.size()).isCloseTo(model.figures().samplesPerSecond() / 10, within(1)));
            assertThat(wrongBeams(1)).isZero();
        }
    }

    @Test
    void aLidarThatHangsUpsideDownIsMirrored() {
        feed(decoder(LidarModel.LD19, true), new MadeStream(LidarModel.LD19).seconds(0.25));
        assertThat(scans).hasSize(1);
        assertThat(wrongBeams(-1)).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"LD19", "RPLIDAR_A1", "YDLIDAR_X4"})
    void eachBeamHasItsOwnTimeThoughTheReaderIsHeldUp(LidarModel model) {
        MadeStream stream = new MadeStream(model);
        ScanDecoder decoder = decoder(model, false);
        while (stream.time() < 2) {
            byte[] gathered = stream.seconds(random.nextInt(8) == 0 ? 0.12 : 0.004);
            double onTheWire = new MadeStream(model).packet().length * 10.0 / model.baud();
            decoder.accept(gathered, gathered.length, stream.time() + onTheWire + 0.002 * random.nextDouble());
        }
        assertThat(scans).hasSizeGreaterThan(17);
        // A YDLIDAR's beams leave it up to 8 degrees, or 2 ms, behind the rotor's angle.
        double lead = model == LidarModel.YDLIDAR_X4 ? 0.002 : 0;
        for (Scan scan : scans) {
            for (int i = 0; i < scan.size(); i++) {
                double pointedThereAt = -scan.angle(i) / (2 * Math.PI) / MadeStream.TURNS_PER_SECOND + lead;
                assertThat(Math.IEEEremainder(scan.time(i) - pointedThereAt, 0.1))
                        .isBetween(-0.001, 0.0025);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LD19", "RPLIDAR_A1", "RPLIDAR_C1", "YDLIDAR_X2"})
    void lostAndAddedBytesCostAFewBeamsAndInventNone(LidarModel model) {
        ByteArrayOutputStream damaged = new ByteArrayOutputStream();
        byte[] bytes = new MadeStream(model).seconds(10.05);
        for (int at = 0; at < bytes.length; at++) {
            if (at % 997 == 0) {
                at += 1 + random.nextInt(4);
            } else if (at % 997 == 500) {
                damaged.write(random.nextInt(256));
            }
            damaged.write(bytes[Math.min(at, bytes.length - 1)]);
        }
        feed(decoder(model, false), damaged.toByteArray());
        assertThat(scans).hasSizeBetween(98, 100);
        assertThat(scans.stream().mapToInt(Scan::size).sum())
                .isGreaterThan(7 * model.figures().samplesPerSecond());
        assertThat(wrongBeams(1)).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"LD19", "YDLIDAR_X4"})
    void noFlippedBitGetsPastAChecksum(LidarModel model) {
        byte[] packet = new MadeStream(model).packet();
        byte[] padded = Arrays.copyOf(packet, 1000);
        assertThat(model.protocol().decode(padded, 0, 1000, SOUND_PACKET, new Samples()))
                .isEqualTo(packet.length);
        for (int bit = 0; bit < 8 * packet.length; bit++) {
            byte[] flipped = padded.clone();
            flipped[bit / 8] ^= (byte) (1 << bit % 8);
            assertThat(model.protocol().decode(flipped, 0, 1000, SOUND_PACKET, new Samples()))
                    .isEqualTo(Protocol.NOT_A_PACKET);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LD19", "RPLIDAR_A1", "YDLIDAR_X4"})
    void noiseAndOtherMakersBytesGiveNoScanAndDoNoLastingHarm(LidarModel model) {
        ScanDecoder decoder = decoder(model, false);
        byte[] noise = new byte[300_000];
        random.nextBytes(noise);
        feed(decoder, noise);
        byte[] telling = HexFormat.of().parseHex("542caa55a55a00ff013e");
        for (int i = 0; i < noise.length; i++) {
            noise[i] = telling[random.nextInt(telling.length)];
        }
        feed(decoder, noise);
        for (LidarModel other : List.of(LidarModel.LD19, LidarModel.RPLIDAR_A1, LidarModel.YDLIDAR_X4)) {
            if (other != model) {
                feed(decoder, new MadeStream(other).seconds(1));
            }
        }
        assertThat(scans).isEmpty();
        feed(decoder, new MadeStream(model).seconds(0.45));
        assertThat(scans).hasSizeGreaterThanOrEqualTo(3);
    }

    @Test
    void aRoundRoomDoesNotHoldAnRplidarOutOfStep() {
        // Read three bytes late, every node of this stream has sound flags.
        byte[] bytes = new MadeStream(LidarModel.RPLIDAR_A1).seconds(0.45);
        for (int at = 3; at < bytes.length; at += 5) {
            bytes[at] = 0x02;
            bytes[at + 1] = 0x11;
        }
        feed(decoder(LidarModel.RPLIDAR_A1, false), Arrays.copyOfRange(bytes, 3, bytes.length));
        assertThat(scans).hasSize(3).allMatch(scan -> scan.range(7) == 0x1102 / 4000.0);
    }

    @Test
    void anRplidarsNodesAreReadFromTheFirstAfterItsRepliesToTheLastBeforeDamage() {
        MadeStream stream = new MadeStream(LidarModel.RPLIDAR_A1);
        byte[] replies = HexFormat.of().parseHex("a55a0300000006000000a55a0500004081");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(replies);
        // As from a real A1, the first node has a stale angle.
        bytes.writeBytes(HexFormat.of().parseHex("3e6d570000"));
        for (int node = 1; node < 1000; node++) {
            bytes.writeBytes(stream.packet());
        }
        bytes.writeBytes(new byte[5]);
        ScanDecoder decoder = decoder(LidarModel.RPLIDAR_A1, false);
        feed(decoder, bytes.toByteArray());
        assertThat(decoder.counts().packets()).isEqualTo(1000);
        assertThat(decoder.counts().skippedBytes()).isEqualTo(replies.length + 1);
        assertThat(wrongBeams(1)).isZero();
    }

    @Test
    void aLostByteCostsAnRplidarFewerBeamsThanARun() {
        byte[] bytes = new MadeStream(LidarModel.RPLIDAR_C1).seconds(0.25);
        feed(decoder(LidarModel.RPLIDAR_C1, false), bytes);
        int whole = scans.get(0).size();
        IntSummaryStatistics cost = new IntSummaryStatistics();
        for (int lost = 3000; lost < 3500; lost++) {
            scans.clear();
            ScanDecoder decoder = decoder(LidarModel.RPLIDAR_C1, false);
            feed(decoder, Arrays.copyOf(bytes, lost));
            feed(decoder, Arrays.copyOfRange(bytes, lost + 1, bytes.length));
            cost.accept(whole - scans.get(0).size());
            assertThat(wrongBeams(1)).as("byte %d", lost).isZero();
        }
        assertThat(cost.getAverage()).isBetween(1.0, 5.0);
    }

    @Test
    void aStalledMotorGivesNoScans() {
        byte[] packet = new MadeStream(LidarModel.LD19).packet();
        ScanDecoder decoder = decoder(LidarModel.LD19, false);
        for (int i = 0; i < 2000; i++) {
            decoder.accept(packet, packet.length, i / 375.0);
        }
        assertThat(decoder.counts().packets()).isEqualTo(2000);
        assertThat(scans).isEmpty();
    }

    @Test
    void theWorkedExampleOfYdlidarsManualComesOut() {
        ByteBuffer packet = ByteBuffer.allocate(90).order(ByteOrder.LITTLE_ENDIAN);
        packet.put(HexFormat.of().parseHex("aa550028e56fbd790000"));
        packet.putShort(10, (short) 4000).putShort(88, (short) 32_000).position(90);
        MadeStream.sealYdLidar(packet);
        Samples samples = new Samples();
        assertThat(LidarModel.YDLIDAR_X4.protocol().decode(packet.array(), 0, 90, SOUND_PACKET, samples))
                .isEqualTo(90);
        assertThat(samples.degrees[0]).isCloseTo(217.0178, within(0.005));
        assertThat(samples.degrees[39]).isCloseTo(235.6326, within(0.005));
        assertThat(samples.millimetres[39]).isEqualTo(8000);
    }

    @ParameterizedTest
    @EnumSource(names = {"LD19", "RPLIDAR_C1", "YDLIDAR_X4"})
    void decodingMakesNoGarbage(LidarModel model) {
        MadeStream stream = new MadeStream(model);
        byte[][] chunks = new byte[100][];
        Arrays.setAll(chunks, i -> stream.seconds(0.02));
        ScanDecoder decoder = new ScanDecoder(model, false, scan -> {});
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 3; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (byte[] chunk : chunks) {
                decoder.accept(chunk, chunk.length, 0);
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(decoder.scans()).isGreaterThan(50);
        assertThat(least).isZero();
    }
}
