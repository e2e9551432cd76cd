package io.clearway.adapter.pi;

import com.pi4j.library.linuxfs.LinuxFile;
import io.clearway.core.input.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/**
 * NXP's 16-channel PWM chip, on Pi4J's file for an I2C bus. Pi4J's provider wraps the same file, but only at a fixed path.
 * Every method waits for the bus.
 */
public final class Pca9685 implements AutoCloseable {
    /** The range of the chip's prescaler, in hertz. */
    public static final int LOWEST_FREQUENCY = 24;

    public static final int HIGHEST_FREQUENCY = 1526;
    public static final int CHANNELS = 16;
    /** The steps of one period. A level of this many is always high. */
    static final int STEPS = 4096;

    private static final double OSCILLATOR_HERTZ = 25e6;
    private static final long OSCILLATOR_START_NANOS = 500_000;
    private static final long I2C_SLAVE = 0x0703;

    private static final int MODE1 = 0x00;
    private static final int MODE2 = 0x01;
    private static final int FIRST_CHANNEL = 0x06;
    private static final int ALL_OFF_HIGH = 0xFD;
    private static final int PRESCALE = 0xFE;

    private static final int RESTART = 0x80;
    private static final int AUTO_INCREMENT = 0x20;
    private static final int SLEEP = 0x10;
    private static final int TOTEM_POLE = 0x04;
    /** In the high byte of a channel's "on" or "off" time, this makes it last for the whole period. */
    private static final int WHOLE_PERIOD = 0x10;

    private final LinuxFile file;

    /** Opens the bus, and changes nothing in the chip. */
    Pca9685(Board board, Wiring.Hat hat) throws IOException {
        Path device = board.resolve(hat.device());
        if (!Files.exists(device)) {
            throw new IOException(hat.device() + " does not exist");
        }
        file = new LinuxFile(device.toString(), "rw");
        try {
            file.ioctl(I2C_SLAVE, hat.address());
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    /** Whether a chip answers at the HAT's address. It only reads, so the daemon may be running. */
    public static boolean answers(Board board, Wiring.Hat hat) {
        try (Pca9685 chip = new Pca9685(board, hat)) {
            chip.mode();
            return true;
        } catch (IOException | LinkageError e) {
            return false;
        }
    }

    /** Turns every output off, and sets the frequency, which the chip takes only while it sleeps. */
    void setUp(int frequency) throws IOException {
        allOff();
        write(MODE1, AUTO_INCREMENT | SLEEP);
        write(PRESCALE, (int) Math.round(OSCILLATOR_HERTZ / STEPS / frequency) - 1);
        write(MODE2, TOTEM_POLE);
        write(MODE1, AUTO_INCREMENT);
        LockSupport.parkNanos(OSCILLATOR_START_NANOS);
    }

    /** Whether the chip is still as it was set up. A dip in its supply puts it to sleep. */
    boolean isSetUp() throws IOException {
        int first = mode();
        // It is asked twice, as another program's read may have come between this one's two halves.
        return first == AUTO_INCREMENT || mode() == AUTO_INCREMENT;
    }

    private int mode() throws IOException {
        write(MODE1);
        return file.readUnsignedByte() & ~RESTART;
    }

    /** Makes a channel high for so many {@link #STEPS} of each period. */
    void set(int channel, int level) throws IOException {
        int off = level % STEPS;
        write(
                FIRST_CHANNEL + 4 * channel,
                0,
                level == STEPS ? WHOLE_PERIOD : 0,
                off,
                level == 0 ? WHOLE_PERIOD : off >> 8);
    }

    void allOff() throws IOException {
        write(ALL_OFF_HIGH, WHOLE_PERIOD);
    }

    /** What {@link #allOff} does, as the arguments of i2cset. */
    static String stopStep(Wiring.Hat hat) {
        return Text.format("i2c %d 0x%02x 0x%02x 0x%02x", hat.bus(), hat.address(), ALL_OFF_HIGH, WHOLE_PERIOD);
    }

    /** One call is one transfer: a register, and the values from there on. */
    private void write(int... values) throws IOException {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            bytes[i] = (byte) values[i];
        }
        file.write(bytes);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
