package io.clearway.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.Text;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Shapes and text on a white page, which can be written as SVG or as PNG. */
public final class Drawing {
    private static final int PIXELS_PER_POINT = 2;
    private static final float[] DASHES = {5, 4};

    private sealed interface Mark {}

    /** @param width of the stroke; 0 fills the shape */
    private record Figure(Shape shape, Color colour, double width, boolean dashed) implements Mark {}

    /** @param anchor the share of the text's width that lies before x */
    private record Label(String text, double x, double y, int size, double anchor, boolean upright) implements Mark {}

    private final int width;
    private final int height;
    private final List<Mark> marks = new ArrayList<>();

    Drawing(int width, int height) {
        this.width = width;
        this.height = height;
    }

    void fill(Shape shape, Color colour) {
        marks.add(new Figure(shape, colour, 0, false));
    }

    void stroke(Shape shape, Color colour, double lineWidth) {
        marks.add(new Figure(shape, colour, lineWidth, false));
    }

    void dash(Shape shape, Color colour, double lineWidth) {
        marks.add(new Figure(shape, colour, lineWidth, true));
    }

    void text(String text, double x, double y, int size, double anchor) {
        marks.add(new Label(text, x, y, size, anchor, true));
    }

    /** Centred text that reads upward. */
    void sideways(String text, double x, double y, int size) {
        marks.add(new Label(text, x, y, size, 0.5, false));
    }

    public void writePng(OutputStream out) throws IOException {
        BufferedImage image =
                new BufferedImage(PIXELS_PER_POINT * width, PIXELS_PER_POINT * height, BufferedImage.TYPE_INT_RGB);
        Graphics2D page = image.createGraphics();
        page.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        page.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        page.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
        page.fillRect(0, 0, width, height);
        for (Mark mark : marks) {
            if (mark instanceof Figure figure) {
                page.setColor(figure.colour);
                page.fill(
                        figure.width == 0
                                ? figure.shape
                                : new BasicStroke(
                                                (float) figure.width,
                                                BasicStroke.CAP_BUTT,
                                                BasicStroke.JOIN_ROUND,
                                                1,
                                                figure.dashed ? DASHES : null,
                                                0)
                                        .createStrokedShape(figure.shape));
            } else if (mark instanceof Label label) {
                Graphics2D pen = (Graphics2D) page.create();
                pen.setColor(Color.BLACK);
                pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, label.size));
                pen.translate(label.x, label.y);
                pen.rotate(label.upright ? 0 : -Math.PI / 2);
                pen.drawString(
                        label.text,
                        (float) (-label.anchor * pen.getFontMetrics().stringWidth(label.text)),
                        0);
            }
        }
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
        }
    }

    public void writeSvg(OutputStream out) throws IOException {
        StringBuilder svg = new StringBuilder(Text.format(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\" font-family=\"sans-serif\" stroke-linejoin=\"round\">%n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>%n",
                width, height));
        for (Mark mark : marks) {
            if (mark instanceof Figure figure) {
                String paint = Text.format(
                        "\"#%06x\" opacity=\"%.2f\"",
                        figure.colour.getRGB() & 0xFFFFFF, figure.colour.getAlpha() / 255.0);
                svg.append("<path d=\"")
                        .append(pathData(figure.shape))
                        .append(
                                figure.width == 0
                                        ? "\" fill=" + paint
                                        : "\" fill=\"none\" stroke-width=\"" + figure.width + "\" stroke=" + paint
                                                + (figure.dashed ? " stroke-dasharray=\"5 4\"" : ""))
                        .append("/>\n");
            } else if (mark instanceof Label label) {
                svg.append(Text.format(
                        "<text transform=\"translate(%.1f %.1f) rotate(%d)\" font-size=\"%d\" text-anchor=\"%s\">%s</text>%n",
                        label.x,
                        label.y,
                        label.upright ? 0 : -90,
                        label.size,
                        label.anchor == 0 ? "start" : label.anchor == 1 ? "end" : "middle",
                        Text.oneLine(label.text)
                                .replace("&", "&amp;")
                                .replace("<", "&lt;")
                                .replace(">", "&gt;")));
            }
        }
        out.write(svg.append("</svg>\n").toString().getBytes(UTF_8));
    }

    private static String pathData(Shape shape) {
        StringBuilder data = new StringBuilder();
        double[] point = new double[6];
        for (PathIterator path = shape.getPathIterator(null, 0.02); !path.isDone(); path.next()) {
            int kind = path.currentSegment(point);
            data.append(
                    kind == PathIterator.SEG_CLOSE
                            ? "Z"
                            : (kind == PathIterator.SEG_MOVETO ? "M" : "L") + Math.rint(point[0] * 100) / 100 + " "
                                    + Math.rint(point[1] * 100) / 100);
        }
        return data.toString();
    }
}
