package io.clearway.app.report;

import io.clearway.core.geometry.Point;
import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Stream;

/** A rectangle of the page that shows a rectangle of data, with y upward. */
record Axes(Rectangle2D page, Rectangle2D data) {
    private static final Color FRAME = new Color(0x333333);
    private static final Color GRID = new Color(0xE6E6E6);

    double x(double value) {
        return page.getX() + (value - data.getX()) / data.getWidth() * page.getWidth();
    }

    double y(double value) {
        return page.getMaxY() - (value - data.getY()) / data.getHeight() * page.getHeight();
    }

    double scale() {
        return page.getWidth() / data.getWidth();
    }

    Path2D line(List<Point> points) {
        Path2D path = new Path2D.Double();
        for (Point point : points) {
            if (path.getCurrentPoint() == null) {
                path.moveTo(x(point.x()), y(point.y()));
            } else {
                path.lineTo(x(point.x()), y(point.y()));
            }
        }
        return path;
    }

    void frame(Drawing drawing, String xLabel, String yLabel, boolean grid) {
        for (BigDecimal tick : ticks(data.getX(), data.getMaxX(), page.getWidth() / 90)) {
            double at = x(tick.doubleValue());
            drawing.stroke(new Line2D.Double(at, page.getMaxY(), at, page.getMaxY() + 4), FRAME, 0.8);
            drawing.text(tick.toPlainString(), at, page.getMaxY() + 16, 11, 0.5);
        }
        int widest = 0;
        for (BigDecimal tick : ticks(data.getY(), data.getMaxY(), page.getHeight() / 55)) {
            double at = y(tick.doubleValue());
            if (grid) {
                drawing.stroke(new Line2D.Double(page.getX(), at, page.getMaxX(), at), GRID, 0.8);
            }
            drawing.stroke(new Line2D.Double(page.getX() - 4, at, page.getX(), at), FRAME, 0.8);
            drawing.text(tick.toPlainString(), page.getX() - 7, at + 4, 11, 1);
            widest = Math.max(widest, tick.toPlainString().length());
        }
        drawing.stroke(page, FRAME, 0.8);
        drawing.text(xLabel, page.getCenterX(), page.getMaxY() + 33, 12, 0.5);
        drawing.sideways(yLabel, Math.max(12, page.getX() - 18 - 7 * widest), page.getCenterY(), 12);
    }

    /** Round values, 1, 2 or 5 times a power of ten apart. */
    private static List<BigDecimal> ticks(double low, double high, double count) {
        double rough = (high - low) / Math.max(count, 2);
        int power = (int) Math.floor(Math.log10(rough));
        double lead = rough / Math.pow(10, power);
        BigDecimal step = BigDecimal.valueOf(lead < 1.5 ? 1 : lead < 3.5 ? 2 : lead < 7.5 ? 5 : 10)
                .scaleByPowerOfTen(power)
                .stripTrailingZeros();
        BigDecimal first = BigDecimal.valueOf(low - 1e-9)
                .divide(step, 0, RoundingMode.CEILING)
                .multiply(step);
        return Stream.iterate(first, tick -> tick.doubleValue() <= high + 1e-9, tick -> tick.add(step))
                .toList();
    }
}
