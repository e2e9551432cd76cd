package io.clearway.app.scanlog;

import io.clearway.app.config.TextFile;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.Returns;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A log in CARMEN's text format. Scans are its FLASER or its ROBOTLASER1 lines, whichever comes first, as many logs have
 * each scan in both forms. The odometry is the laser's pose on that line.
 */
final class CarmenLog implements ScanLog {
    private static final String OLD = "FLASER";
    private static final String NEW = "ROBOTLASER1";
    /** The names of CARMEN's other messages, and of those that other tools add. */
    private static final Pattern OTHER = Pattern.compile("[A-Z][A-Z0-9_-]*");
    /** Every line ends with a time, a host's name and another time. */
    private static final int STAMP = 3;
    /** Metres or radians. No robot has driven this far, and beyond it a double loses the millimetres. */
    private static final double FARTHEST = 1e8;
    /** Metres of odometry between two scans beyond which the log is spliced or damaged. */
    private static final double LONGEST_STEP = 50;

    private final Path file;

    CarmenLog(Path file) {
        this.file = file;
    }

    @Override
    public Odometry odometry() {
        return Odometry.LOGGED;
    }

    @Override
    public void read(Consumer<Entry> each) {
        try (LogLines lines = new LogLines(file)) {
            Scan scan = new Scan();
            Optional<String> kind = Optional.empty();
            Optional<Pose> last = Optional.empty();
            for (Optional<String> text = lines.next(); text.isPresent(); text = lines.next()) {
                Line line = new Line(lines, text.get());
                if (line.isScan() && kind.orElse(line.name()).equals(line.name())) {
                    kind = Optional.of(line.name());
                    Pose pose = line.readInto(scan);
                    Pose step = Odometry.step(last.orElse(pose), pose);
                    if (step.distanceTo(Pose.ORIGIN) > LONGEST_STEP) {
                        throw lines.bad(Text.format(
                                "the odometry jumps by %.0f m; split the log here", step.distanceTo(Pose.ORIGIN)));
                    }
                    last = Optional.of(pose);
                    each.accept(new Entry(line.time(), step, Returns.of(scan), lines.done()));
                }
            }
            if (last.isEmpty()) {
                throw new BadInput(
                        file + ": has no scans; a CARMEN log has them on lines that start with " + OLD + " or " + NEW);
            }
        } catch (IOException e) {
            throw new BadInput(
                    file + ": cannot read it: " + (e instanceof EOFException ? "it is cut short" : TextFile.why(e)), e);
        }
    }

    private static final class Line {
        private final LogLines lines;
        private final List<String> words = new ArrayList<>();

        Line(LogLines lines, String text) {
            this.lines = lines;
            // Some DOS tools end a file with Ctrl-Z, and a power cut can leave zeros there.
            StringTokenizer tokens = new StringTokenizer(text, lines.endedEarly() ? " \t\u001A\0" : " \t");
            while (tokens.hasMoreTokens()) {
                words.add(tokens.nextToken());
            }
        }

        String name() {
            return words.get(0);
        }

        boolean isScan() {
            if (words.isEmpty() || name().startsWith("#")) {
                return false;
            }
            if (!OTHER.matcher(name()).matches()) {
                throw lines.bad(
                        "expected the name of a CARMEN message, such as " + OLD + ", but found " + Text.quote(name()));
            }
            return name().equals(OLD) || name().equals(NEW);
        }

        /** Returns the laser's pose. */
        Pose readInto(Scan scan) {
            boolean old = name().equals(OLD);
            int first = old ? 2 : 9;
            int beams = count(first - 1, "the number of ranges", 2);
            int pose = first + beams + (old ? 0 : 1 + count(first + beams, "the number of remissions", 0));
            // Two poses, and in the new form two speeds, two safety distances and, in most logs, a turn axis.
            int expected = pose + (old ? 6 : 11) + STAMP;
            if (words.size() != expected && (old || words.size() != expected - 1)) {
                throw wrongLength("with " + beams + " ranges it should have " + expected);
            }
            double start = old ? -Math.PI / 2 : number(2, "the start angle");
            // Half a turn, of which a scanner with an even number of beams leaves out the last.
            double spacing = old ? Math.PI / (beams - beams % 2) : number(4, "the angular resolution");
            double reach = old ? Double.POSITIVE_INFINITY : number(5, "the maximum range");
            scan.clear();
            for (int beam = 0; beam < beams; beam++) {
                double range = range(first + beam, beam);
                scan.add(start + beam * spacing, range < reach ? range : Scan.NO_RETURN, 0);
            }
            return new Pose(
                    number(pose, "the laser's x"),
                    number(pose + 1, "the laser's y"),
                    number(pose + 2, "the laser's yaw"));
        }

        double time() {
            double time = parse(words.get(words.size() - STAMP));
            if (!Double.isFinite(time)) {
                throw notANumber(words.size() - STAMP, "the time");
            }
            return time;
        }

        private BadInput wrongLength(String expectation) {
            return lines.bad(
                    lines.endedEarly()
                            ? "the log is cut short in this line; delete the line to use the rest"
                            : "this " + name() + " line has " + words.size() + " words, and " + expectation);
        }

        private int count(int index, String what, int least) {
            double count = number(index, what);
            if (count != Math.rint(count) || count < least || count > Scan.MAX_BEAMS) {
                throw lines.bad(what + " is " + Text.quote(words.get(index)) + ", and must be a whole number from "
                        + least + " to " + Scan.MAX_BEAMS);
            }
            return (int) count;
        }

        /** Converters from ROS write inf and nan for a beam with no return. */
        private double range(int index, int beam) {
            String word = words.get(index);
            double range = parse(word);
            if (!(range >= 0) && !word.equalsIgnoreCase("inf") && !word.equalsIgnoreCase("nan")) {
                throw lines.bad(
                        "range " + (beam + 1) + " is " + Text.quote(word) + ", and must be a distance such as 2.5");
            }
            return range;
        }

        private double number(int index, String what) {
            if (index >= words.size()) {
                throw wrongLength(what + " is missing");
            }
            double value = parse(words.get(index));
            if (!(Math.abs(value) <= FARTHEST)) {
                throw notANumber(index, what);
            }
            return value;
        }

        private BadInput notANumber(int index, String what) {
            return lines.bad(what + " is " + Text.quote(words.get(index)) + ", and must be a number such as 2.5");
        }

        /** NaN for all but a decimal number. Java alone would also take "1d" and "0x1p3". */
        private static double parse(String word) {
            char last = word.charAt(word.length() - 1);
            try {
                return last > '9' || word.indexOf('x') >= 0 ? Double.NaN : Double.parseDouble(word);
            } catch (NumberFormatException e) {
                return Double.NaN;
            }
        }
    }
}
