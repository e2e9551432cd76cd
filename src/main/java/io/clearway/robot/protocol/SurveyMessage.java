package io.clearway.robot.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.navigate.locate.OccupancyGrid.Cell;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** The map that a robot is making, as it is published: the cells of a ROS OccupancyGrid, compressed with zlib. */
public final class SurveyMessage {
    public static final String SUBJECT = "survey";

    private static final byte UNKNOWN = -1;
    private static final byte FREE = 0;
    private static final byte OCCUPIED = 100;

    private SurveyMessage() {}

    public static byte[] write(OccupancyGrid grid) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            byte[] line = new byte[grid.width()];
            for (int row = 0; row < grid.height(); row++) {
                for (int column = 0; column < line.length; column++) {
                    Cell cell = grid.at(column, row);
                    line[column] = cell == Cell.FREE ? FREE : cell == Cell.OCCUPIED ? OCCUPIED : UNKNOWN;
                }
                out.write(line);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        ObjectNode out = Json.object()
                .put("resolution", grid.resolution())
                .put("width", grid.width())
                .put("height", grid.height());
        Json.addRounded(
                out.putArray("origin"),
                grid.origin().x(),
                grid.origin().y(),
                grid.origin().yaw());
        return Json.bytes(out.put("cells", Base64.getEncoder().encodeToString(packed.toByteArray())));
    }

    public static OccupancyGrid read(byte[] payload) {
        Field message = Json.parse(payload);
        int width = (int) message.get("width").whole(1, OccupancyGrid.MAX_CELLS);
        int height = (int) message.get("height").whole(1, OccupancyGrid.MAX_CELLS / width);
        double[] origin = message.get("origin").numbers(3, 3, "[x, y, yaw]");
        OccupancyGrid grid = new OccupancyGrid(
                new Pose(origin[0], origin[1], origin[2]),
                message.get("resolution").between(1e-4, 10),
                width,
                height);
        Field cells = message.get("cells");
        byte[] packed = cells.check(() -> Base64.getDecoder().decode(cells.text()));
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            byte[] values = in.readNBytes(width * height + 1);
            if (values.length != width * height) {
                throw cells.bad("does not hold width times height cells");
            }
            for (int at = 0; at < values.length; at++) {
                grid.set(
                        at % width,
                        at / width,
                        values[at] == FREE ? Cell.FREE : values[at] == OCCUPIED ? Cell.OCCUPIED : Cell.UNKNOWN);
            }
            return grid;
        } catch (IOException e) {
            throw cells.bad("is damaged: " + e.getMessage());
        }
    }
}
