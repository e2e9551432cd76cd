package io.clearway.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Convex;
import io.clearway.core.input.BadInput;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RosMapTest {
    /** Three by two cells, top row first: free, occupied, unknown; then occupied, free, free. */
    private static final int[] GREYS = {254, 0, 205, 0, 254, 254};

    private static final String SOLID = ".###..";

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();
    private final List<Convex> standing = new ArrayList<>();

    private List<Convex> read(byte[] image, String settings) throws IOException {
        Files.write(folder.resolve("image"), image);
        String usual = Stream.of(
                        "image: image",
                        "resolution: 0.5",
                        "free_thresh: 0.196",
                        "occupied_thresh: 0.65",
                        "origin: [10, 20, 0]")
                .filter(line -> !settings.contains(line.substring(0, line.indexOf(':'))))
                .collect(Collectors.joining("\n", "", "\n"));
        return RosMap.read(Files.writeString(folder.resolve("map.yaml"), usual + settings), standing, warnings::add);
    }

    private static boolean isSolid(List<Convex> pieces, double x, double y) {
        return pieces.stream().anyMatch(piece -> piece.distanceToPoint(x, y, 0) < 0);
    }

    private static String cells(List<Convex> pieces) {
        return IntStream.range(0, 6)
                .mapToObj(i -> isSolid(pieces, 10.25 + 0.5 * (i % 3), i < 3 ? 20.75 : 20.25) ? "#" : ".")
                .collect(Collectors.joining());
    }

    @Test
    void onlyTheCellsUnderARobotAtItsStartAreFreed() throws IOException {
        // Its bounding box reaches the unknown cell and the lower occupied one, but the body does not.
        standing.add(Fixtures.box(10.75, 20.45, 0.8, 0.02, -0.6));
        assertThat(cells(read(pgm("P5 3 2 255\n", 1), ""))).isEqualTo("..##..");
        assertThat(warnings).singleElement().asString().contains("starts on 1 of its solid cells");
    }

    @Test
    void cellsAreFreedOnATurnedMapToo() throws IOException {
        standing.add(Fixtures.box(9.25, 21.25, 0.2, 0.2, 0));
        List<Convex> pieces = read(pgm("P5 3 2 255\n", 1), "origin: [10, 20, 1.5707963]");
        assertThat(isSolid(pieces, 9.25, 21.25)).isFalse();
        assertThat(isSolid(pieces, 9.25, 20.75)).isTrue();
    }

    private static byte[] pgm(String header, int bytesPerPixel) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(header.getBytes(UTF_8));
        IntStream.of(GREYS).forEach(grey -> IntStream.range(0, bytesPerPixel).forEach(i -> out.write(grey)));
        return out.toByteArray();
    }

    private static byte[] png(int type, int alpha) throws IOException {
        BufferedImage image = new BufferedImage(3, 2, type);
        for (int i = 0; i < 6; i++) {
            int value = GREYS[i] * (type == BufferedImage.TYPE_USHORT_GRAY ? 257 : 1);
            if (type == BufferedImage.TYPE_BYTE_INDEXED) {
                image.setRGB(i % 3, i / 3, 0xFF000000 | value * 0x010101);
            } else {
                image.getRaster().setPixel(i % 3, i / 3, new int[] {value, value, value, i == 0 ? alpha : 255});
            }
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ImageIO.write(image, "png", out);
        return out.toByteArray();
    }

    @Test
    void everyKindOfImageGivesTheSameCells() throws IOException {
        for (byte[] image : List.of(
                pgm("P5\n# CREATOR: x 0.5 m/pix\n3 2\n255\n", 1),
                pgm("P5\r\n3 2\r\n255\r\n", 1),
                pgm("P5 3 2 65535\n", 2),
                "P2\n3 2 # size\n255\n254 0 205\n# row\n0 254 254".getBytes(UTF_8),
                png(BufferedImage.TYPE_BYTE_GRAY, 255),
                png(BufferedImage.TYPE_USHORT_GRAY, 255),
                png(BufferedImage.TYPE_INT_RGB, 255),
                png(BufferedImage.TYPE_INT_ARGB, 255),
                png(BufferedImage.TYPE_BYTE_INDEXED, 255))) {
            assertThat(cells(read(image, ""))).isEqualTo(SOLID);
        }
    }

    @Test
    void negateModeAndAlphaChangeWhatIsFree() throws IOException {
        assertThat(cells(read(pgm("P5 3 2 255\n", 1), "negate: 1"))).isEqualTo("#.#.##");
        assertThat(cells(read("P2 3 2 255 0 100 255 50 10 0".getBytes(UTF_8), "mode: raw")))
                .isEqualTo(SOLID);
        assertThat(cells(read(png(BufferedImage.TYPE_INT_ARGB, 100), "mode: scale")))
                .isEqualTo("####..");
    }

    @Test
    void forAYawThatIsNotANumberTheHintIsZero() {
        for (String yaw : List.of("-nan", "nan", ".NaN")) {
            assertThatThrownBy(() -> read(pgm("P5 3 2 255\n", 1), "origin: [0, 0, " + yaw + "]"))
                    .hasMessageContaining("origin[2]")
                    .hasMessageEndingWith("write 0");
        }
    }

    @Test
    void theOriginsYawTurnsTheMapAndAllOffItIsSolid() throws IOException {
        List<Convex> pieces = read(pgm("P5 3 2 255\n", 1), "origin: [0, 0, 1.5707963]");
        assertThat(List.of(
                        isSolid(pieces, -0.25, 0.25),
                        isSolid(pieces, -0.25, 0.75),
                        isSolid(pieces, -0.75, 0.25),
                        isSolid(pieces, 0.1, 0.75)))
                .containsExactly(true, false, false, true);
    }

    @Test
    void damagedAndHugeImagesAreRefused() {
        Map.of(
                        "P5 3 3 255\nabcdef",
                        "cut short",
                        "P5 90000 90000 255\n",
                        "the limit is 25000000",
                        "P2 3 2 255 1 2",
                        "ends too early",
                        "GIF89a",
                        "save it as PGM")
                .forEach((image, message) -> assertThatThrownBy(() -> read(image.getBytes(UTF_8), ""))
                        .isInstanceOf(BadInput.class)
                        .hasMessageContaining(message));
    }

    @Property(tries = 200, seed = "1")
    void rectanglesCoverExactlyTheSolidCells(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        double density = random.nextDouble();
        BitSet solid = new BitSet();
        IntStream.range(0, 70 * 30).forEach(i -> solid.set(i, random.nextDouble() < density));
        BitSet covered = new BitSet();
        RosMap.rectangles(new MapImage(70, 30, solid))
                .forEach(r ->
                        IntStream.range(r[1], r[3]).forEach(row -> covered.set(row * 70 + r[0], row * 70 + r[2])));
        assertThat(covered).isEqualTo(solid);
    }

    @Test
    void aRoomsWallsAreFourRectangles() {
        BitSet solid = new BitSet();
        IntStream.range(0, 100 * 100).forEach(i -> solid.set(i, i % 100 < 3 || i % 100 > 96 || i < 300 || i >= 9700));
        assertThat(RosMap.rectangles(new MapImage(100, 100, solid))).hasSize(4);
    }

    @Test
    void aThresholdThatFreesUnseenCellsIsObeyedWithAWarning() throws IOException {
        read(pgm("P5 3 2 255\n", 1), "");
        assertThat(warnings).isEmpty();
        assertThat(cells(read(pgm("P5 3 2 255\n", 1), "free_thresh: 0.25"))).isEqualTo(".#.#..");
        assertThat(warnings).singleElement().asString().contains("map.yaml:5: free_thresh: grey 205");
    }

    @Test
    void anotherToolsKeyIsSkippedButASlipIsRefused() throws IOException {
        assertThat(cells(read(pgm("P5 3 2 255\n", 1), "negated_by: first"))).isEqualTo(SOLID);
        assertThat(warnings).singleElement().asString().contains("negated_by: not a map_server key");
        assertThatThrownBy(() -> read(pgm("P5 3 2 255\n", 1), "negat: 1"))
                .hasMessageContaining("did you mean 'negate'");
        assertThatThrownBy(() -> read(pgm("P5 3 2 255\n", 1), "image: /home/turtle/image"))
                .hasMessageContaining("beside this file, write 'image'");
    }
}
