package io.clearway.app.config;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import io.clearway.navigate.locate.OccupancyGrid;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a ROS map_server map: a YAML file, and a PGM picture of the same name beside it. */
public final class RosMapWriter {
    private static final Pattern NAME = Pattern.compile("(\\P{Cc}+)\\.ya?ml", Pattern.CASE_INSENSITIVE);
    private static final int FREE_GREY = 254;
    /** Just under the unknown grey's occupancy, so that no reader takes unseen cells for free. */
    private static final double FREE_THRESHOLD = 0.196;

    private RosMapWriter() {}

    public static Path imageOf(Path yaml) {
        Matcher name = NAME.matcher(String.valueOf(yaml.getFileName()));
        if (!name.matches()) {
            throw new BadInput(Text.oneLine(yaml.toString()) + ": a map's name must end in .yaml");
        }
        return yaml.resolveSibling(name.group(1) + ".pgm");
    }

    public static void write(Path yaml, OccupancyGrid grid) {
        Path image = imageOf(yaml);
        OutputFile.write(image, out -> writeImage(out, grid));
        OutputFile.write(yaml, description(grid, String.valueOf(image.getFileName())));
    }

    private static String description(OccupancyGrid grid, String image) {
        return String.join(
                "\n",
                "image: '" + image.replace("'", "''") + "'",
                "mode: trinary",
                "resolution: " + plain(grid.resolution()),
                "origin: [" + plain(grid.origin().x()) + ", "
                        + plain(grid.origin().y()) + ", " + plain(grid.origin().yaw()) + "]",
                "negate: 0",
                "occupied_thresh: " + MapDescription.USUAL_OCCUPIED,
                "free_thresh: " + FREE_THRESHOLD,
                "");
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value)
                .setScale(9, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static void writeImage(OutputStream out, OccupancyGrid grid) throws IOException {
        out.write(("P5\n" + grid.width() + " " + grid.height() + "\n255\n").getBytes(US_ASCII));
        byte[] line = new byte[grid.width()];
        for (int row = grid.height() - 1; row >= 0; row--) {
            for (int column = 0; column < line.length; column++) {
                line[column] = (byte)
                        switch (grid.at(column, row)) {
                            case OCCUPIED -> 0;
                            case FREE -> FREE_GREY;
                            case UNKNOWN -> MapDescription.UNKNOWN_GREY;
                        };
            }
            out.write(line);
        }
    }
}
