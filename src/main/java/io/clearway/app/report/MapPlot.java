package io.clearway.app.report;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.navigate.locate.OccupancyGrid.Cell;
import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;

/** A map with the robot's way on it. The line breaks where the place was not known. */
public final class MapPlot {
    private static final Color UNKNOWN = new Color(0xDDE1E6);
    private static final Color WALL = new Color(0x22272E);
    private static final Color WAY = new Color(0x1F77B4);
    /** Points of the page: the map's longer side, and the margin that holds the title and the axes. */
    private static final double SIDE = 800;

    private static final int MARGIN = 60;

    private MapPlot() {}

    public static Drawing of(OccupancyGrid grid, List<Optional<Pose>> way, String title) {
        Box box = grid.extent();
        double scale = SIDE / Math.max(box.width(), box.height());
        Rectangle2D page = new Rectangle2D.Double(MARGIN, MARGIN / 1.5, scale * box.width(), scale * box.height());
        Axes axes = new Axes(page, new Rectangle2D.Double(box.minX, box.minY, box.width(), box.height()));
        Drawing drawing =
                new Drawing((int) Math.max(page.getMaxX() + MARGIN / 2.0, SIDE / 1.5), (int) page.getMaxY() + MARGIN);
        drawing.text(title, MARGIN, MARGIN / 2.5, 14, 0);
        drawing.fill(page, UNKNOWN);
        drawing.fill(cells(grid, Cell.FREE, axes), Color.WHITE);
        drawing.fill(cells(grid, Cell.OCCUPIED, axes), WALL);
        Path2D line = new Path2D.Double();
        for (int i = 0; i < way.size(); i++) {
            if (way.get(i).isPresent()) {
                double x = axes.x(way.get(i).get().x());
                double y = axes.y(way.get(i).get().y());
                if (i > 0 && way.get(i - 1).isPresent()) {
                    line.lineTo(x, y);
                } else {
                    line.moveTo(x, y);
                    drawing.fill(new Ellipse2D.Double(x - 3, y - 3, 6, 6), WAY);
                }
            }
        }
        drawing.stroke(line, WAY, 0.8);
        axes.frame(drawing, "x (m)", "y (m)", false);
        return drawing;
    }

    /** One quadrilateral for each run of such cells in a row. */
    private static Path2D cells(OccupancyGrid grid, Cell kind, Axes axes) {
        Path2D path = new Path2D.Float();
        for (int row = 0; row < grid.height(); row++) {
            int first = 0;
            for (int column = 0; column <= grid.width(); column++) {
                if (grid.at(column, row) != kind) {
                    if (first < column) {
                        Point start = grid.place(first, row);
                        path.moveTo(axes.x(start.x()), axes.y(start.y()));
                        for (Point corner : List.of(
                                grid.place(column, row), grid.place(column, row + 1), grid.place(first, row + 1))) {
                            path.lineTo(axes.x(corner.x()), axes.y(corner.y()));
                        }
                        path.closePath();
                    }
                    first = column + 1;
                }
            }
        }
        return path;
    }
}
