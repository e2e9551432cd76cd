package io.clearway.app.config;

import io.clearway.core.input.BadInput;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/**
 * A map's picture, reduced to which cells are solid.
 *
 * @param solid row by row from the top
 */
record MapImage(int width, int height, BitSet solid) {
    static final int MAX_PIXELS = 25_000_000;
    private static final int MAX_BYTES = 128 << 20;

    /** Says whether a pixel is free from its value and the value of white. */
    interface Classifier {
        boolean isFree(int value, int white);
    }

    /** Takes each pixel in turn, with its index. The grey is the mean of its colours. */
    interface Painter {
        void paint(MapImage image, int index, double grey, int white, boolean opaque);
    }

    /** What shows through is unknown, and so solid. A mean between two grey values is free only if both are. */
    static MapImage read(Path file, Classifier classifier) {
        return paint(file, (image, index, grey, white, opaque) -> {
            boolean free = classifier.isFree((int) grey, white)
                    && (grey == (int) grey || classifier.isFree((int) grey + 1, white));
            image.solid.set(index, !(free && opaque));
        });
    }

    static MapImage paint(Path file, Painter painter) {
        byte[] bytes = TextFile.bytes(file, MAX_BYTES);
        try {
            return bytes.length > 2 && bytes[0] == 'P' && (bytes[1] == '2' || bytes[1] == '5')
                    ? pgm(bytes, painter)
                    : picture(bytes, painter);
        } catch (EOFException e) {
            throw new BadInput(file + ": cannot read the map image: it ends too early", e);
        } catch (IOException e) {
            throw new BadInput(file + ": cannot read the map image: " + e.getMessage(), e);
        } catch (RuntimeException e) {
            // The JDK's readers trust a header, and fail in many ways when it is wrong.
            throw new BadInput(file + ": cannot read the map image: it is damaged; save it again", e);
        }
    }

    private static MapImage blank(int width, int height) throws IOException {
        if (width < 1 || height < 1 || (long) width * height > MAX_PIXELS) {
            throw new IOException("it is " + width + " x " + height + " pixels, and the limit is " + MAX_PIXELS
                    + "; crop it or use a coarser resolution");
        }
        return new MapImage(width, height, new BitSet(width * height));
    }

    private static MapImage pgm(byte[] bytes, Painter painter) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(bytes).position(2);
        MapImage image = blank(nextNumber(in), nextNumber(in));
        int white = nextNumber(in);
        if (white < 1 || white > 65535) {
            throw new IOException("its largest grey value is " + white + ", not 1 to 65535");
        }
        int pixels = image.width * image.height;
        boolean text = bytes[1] == '2';
        int needed = pixels * (white > 255 ? 2 : 1);
        // One white-space byte ends the header; a header written on Windows has two.
        int start = in.position() + (in.remaining() == needed + 2 && bytes[in.position()] == '\r' ? 2 : 1);
        int spare = bytes.length - start - needed;
        if (!text && (spare < 0 || spare > 2 || (spare > 0 && !Character.isWhitespace(bytes[bytes.length - 1])))) {
            throw new IOException("it has " + (needed + spare) + " bytes of pixels, and its header promises " + needed
                    + "; it was cut short or copied as text");
        }
        in.position(Math.min(start, bytes.length));
        for (int i = 0; i < pixels; i++) {
            int value = text ? nextNumber(in) : white > 255 ? in.getShort() & 0xFFFF : in.get() & 0xFF;
            if (value > white) {
                throw new IOException("a pixel has the value " + value + ", above the header's " + white);
            }
            painter.paint(image, i, value, white, true);
        }
        return image;
    }

    private static int nextNumber(ByteBuffer in) throws IOException {
        boolean comment = false;
        long value = -1;
        while (in.hasRemaining()) {
            byte next = in.get(in.position());
            boolean digit = !comment && next >= '0' && next <= '9';
            if (value >= 0 && !digit) {
                break;
            }
            in.get();
            comment = next == '#' || (comment && next != '\n' && next != '\r');
            if (digit) {
                value = Math.min(Math.max(value, 0) * 10 + next - '0', Integer.MAX_VALUE);
            } else if (!comment && !Character.isWhitespace(next)) {
                throw new IOException("expected a number at byte " + in.position());
            }
        }
        if (value < 0) {
            throw new IOException("it ends too early");
        }
        return (int) value;
    }

    private static MapImage picture(byte[] bytes, Painter painter) throws IOException {
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            ImageReader reader = readers.hasNext() ? readers.next() : null;
            if (reader == null
                    || !List.of("png", "bmp").contains(reader.getFormatName().toLowerCase(Locale.ROOT))) {
                throw new IOException("save it as PGM, PNG or BMP");
            }
            reader.setInput(in, true, true);
            MapImage image = blank(reader.getWidth(0), reader.getHeight(0));
            image.fill(reader.read(0), painter);
            return image;
        }
    }

    /** Reads raw samples, as getRGB would bend grey values through a gamma curve. */
    private void fill(BufferedImage picture, Painter painter) {
        Raster raster = picture.getRaster();
        IndexColorModel palette = picture.getColorModel() instanceof IndexColorModel indexed ? indexed : null;
        int colours = palette != null ? 3 : picture.getColorModel().getNumColorComponents();
        int white = palette != null ? 255 : (1 << raster.getSampleModel().getSampleSize(0)) - 1;
        boolean alpha = palette != null || raster.getNumBands() > colours;
        int[] pixel = new int[4];
        for (int i = 0; i < width * height; i++) {
            raster.getPixel(i % width, i / width, pixel);
            if (palette != null) {
                palette.getComponents(pixel[0], pixel, 0);
                pixel[3] = palette.getAlpha(raster.getSample(i % width, i / width, 0));
            }
            int sum = colours == 1 ? pixel[0] : pixel[0] + pixel[1] + pixel[2];
            painter.paint(this, i, (double) sum / colours, white, !alpha || pixel[colours] == white);
        }
    }
}
