package io.clearway.adapter.lidar;

import static io.clearway.adapter.lidar.Protocol.unsigned;
import static io.clearway.adapter.lidar.Protocol.word;

import io.clearway.adapter.serial.SerialLine;
import java.io.IOException;
import java.util.Arrays;

/**
 * Slamtec's RPLIDARs in their standard scan mode. A node is five bytes with no checksum, and up to a third of all
 * misplaced windows look like one. So the place in the stream is taken from a run whose angles move on as a lidar's do,
 * and a node gives a sample only once those that follow it show that it was whole.
 *
 * @param motorByCommand whether the motor is started by a command, as an A2's is, and not by DTR or with the scan
 */
record RpLidar(int samplesPerSecond, boolean motorByCommand) implements Protocol {
    private static final byte[] STOP = {(byte) 0xA5, 0x25};
    private static final byte[] RESET = {(byte) 0xA5, 0x40};
    private static final byte[] SCAN = {(byte) 0xA5, 0x20};
    private static final byte[] ASK_HEALTH = {(byte) 0xA5, 0x52};
    /** A duty of 660 in 1023, which is the maker's default, and of 0. The last byte is the XOR of the others. */
    private static final byte[] MOTOR_ON = {(byte) 0xA5, (byte) 0xF0, 2, (byte) 0x94, 2, (byte) 0xC1};

    private static final byte[] MOTOR_OFF = {(byte) 0xA5, (byte) 0xF0, 2, 0, 0, 0x57};
    /** A status byte and an error code follow this. */
    private static final byte[] HEALTH_REPLY = {(byte) 0xA5, 0x5A, 3, 0, 0, 0, 6};

    private static final int HEALTH_LENGTH = HEALTH_REPLY.length + 3;
    private static final int STATUS_ERROR = 2;
    /** Enough for a reply that comes byte by byte, and two seconds if none comes. */
    private static final int HEALTH_READS = 20;

    private static final int NODE = 5;
    private static final int ANGLE = 1;
    private static final int RANGE = 3;
    private static final double UNITS_PER_DEGREE = 64;
    private static final double UNITS_PER_MILLIMETRE = 4;

    /** The nodes in a run, and how many of its steps must be usual ones. The others lie at the edges of things. */
    static final int RUN = 8;

    private static final int USUAL_STEPS = 2;
    private static final double LEAST_USUAL_DEGREES = 0.2;
    private static final double MOST_USUAL_DEGREES = 3;
    /** An A1 or A2 shifts each angle by up to 9 degrees according to its range. A longer step is damage. */
    private static final double LONGEST_STEP_DEGREES = 15;

    /** What some nodes show about the first of them. */
    private enum Run {
        SOUND,
        /** One of them is no node. */
        BROKEN,
        /** Their angles do not move as a lidar's do. */
        ERRATIC,
        UNFINISHED
    }

    @Override
    public int decode(byte[] bytes, int at, int available, After after, Samples into) {
        if (available < NODE) {
            return NEED_MORE;
        }
        if (!isWellFormed(bytes, at)) {
            return NOT_A_PACKET;
        }
        // The first node after damage may be made of two, and the first of all has a stale angle.
        boolean first = after == After.SKIPPED_BYTES;
        Run run = run(bytes, first ? at + NODE : at, at + available, after == After.SOUND_PACKET);
        if (run == Run.UNFINISHED) {
            return NEED_MORE;
        }
        // The step is kept up to damage, so that what lies before it is not read again in the step of what follows.
        if (first ? run != Run.SOUND : after == After.DOUBTFUL_PACKET && run == Run.ERRATIC) {
            return NOT_A_PACKET;
        }
        into.count = !first && run == Run.SOUND ? 1 : 0;
        into.period = 1.0 / samplesPerSecond;
        into.degrees[0] = degrees(bytes, at);
        into.millimetres[0] = word(bytes, at + RANGE) / UNITS_PER_MILLIMETRE;
        return NODE;
    }

    /** @param inStep whether the place is sure, so that the usual steps are enough without the rest of the run */
    private static Run run(byte[] bytes, int from, int end, boolean inStep) {
        int usual = 0;
        boolean leaps = false;
        for (int node = from; node < from + RUN * NODE; node += NODE) {
            if (node + NODE > end) {
                return Run.UNFINISHED;
            }
            if (!isWellFormed(bytes, node)) {
                return Run.BROKEN;
            }
            double step = node == from ? 0 : stepTo(bytes, node);
            leaps |= Math.abs(step) > LONGEST_STEP_DEGREES;
            usual += step >= LEAST_USUAL_DEGREES && step <= MOST_USUAL_DEGREES ? 1 : 0;
            if (inStep && usual == USUAL_STEPS) {
                break;
            }
        }
        return leaps || usual < USUAL_STEPS ? Run.ERRATIC : Run.SOUND;
    }

    /** The two lowest bits are a flag and its opposite, and the angle's lowest bit is set. */
    private static boolean isWellFormed(byte[] bytes, int node) {
        int flags = unsigned(bytes, node);
        return ((flags ^ flags >> 1) & bytes[node + ANGLE] & 1) == 1
                && degrees(bytes, node) < 360 + LONGEST_STEP_DEGREES;
    }

    private static double degrees(byte[] bytes, int node) {
        return (word(bytes, node + ANGLE) >> 1) / UNITS_PER_DEGREE;
    }

    private static double stepTo(byte[] bytes, int node) {
        double step = degrees(bytes, node) - degrees(bytes, node - NODE);
        return step - 360 * Math.rint(step / 360);
    }

    @Override
    public void start(SerialLine line) throws IOException {
        line.setDtr(false);
        line.write(STOP);
        SerialLidar.settle(line);
        requireHealth(line);
        if (motorByCommand) {
            line.write(MOTOR_ON);
            SerialLidar.settle(line);
        }
        line.write(SCAN);
    }

    private static void requireHealth(SerialLine line) throws IOException {
        line.write(ASK_HEALTH);
        byte[] latest = new byte[HEALTH_LENGTH];
        byte[] chunk = new byte[SerialLidar.CHUNK];
        for (int reads = 0; reads < HEALTH_READS; reads++) {
            int length = line.read(chunk);
            for (int i = 0; i < length; i++) {
                System.arraycopy(latest, 1, latest, 0, HEALTH_LENGTH - 1);
                latest[HEALTH_LENGTH - 1] = chunk[i];
                if (Arrays.equals(latest, 0, HEALTH_REPLY.length, HEALTH_REPLY, 0, HEALTH_REPLY.length)) {
                    if (latest[HEALTH_REPLY.length] == STATUS_ERROR) {
                        line.write(RESET);
                        SerialLidar.settle(line);
                        throw new IOException("the RPLIDAR reports error " + word(latest, HEALTH_REPLY.length + 1)
                                + " and has been reset; check its power supply");
                    }
                    return;
                }
            }
        }
        throw new IOException("no RPLIDAR answers; check lidar.driver, lidar.device and the cable");
    }

    @Override
    public void stop(SerialLine line) throws IOException {
        line.write(STOP);
        if (motorByCommand) {
            SerialLidar.settle(line);
            line.write(MOTOR_OFF);
        }
        line.setDtr(true);
    }
}
