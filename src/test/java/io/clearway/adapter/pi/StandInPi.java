package io.clearway.adapter.pi;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.core.model.State;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveInputs;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A stand-in device tree, and wheels that turn as the values really written to it say. */
public final class StandInPi implements AutoCloseable {
    public static final double TOP_SPEED = 0.6;
    private static final double DEADBAND = 0.1;
    private static final double TRACK = 0.15;
    private static final double TICKS_PER_METRE = 6000;
    private static Path tree;

    public final double[] truth = new double[State.SIZE];
    /** How each wheel answers its motor: 1, -1 if its wires are swapped, or 0 if it is stuck. */
    public final double[] response = {1, 1};

    private final Driver driver;
    private final double[] speeds = new double[2];
    private final double[] travels = new double[2];
    private final long[] ticks = new long[2];
    private final List<RandomAccessFile> encoders = new ArrayList<>();

    /** One tree serves all tests, as a JVM loads the stand-in library only once. */
    public static Board board() throws IOException, InterruptedException {
        if (tree == null) {
            tree = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "pi");
            assertThat(new ProcessBuilder("src/test/standin/make-tree", tree.toString())
                            .inheritIO()
                            .start()
                            .waitFor())
                    .isZero();
            System.setProperty("pi4j.library.path", tree.resolve("lib").toString());
        }
        return new Board(tree);
    }

    public StandInPi(Driver driver) throws IOException, InterruptedException {
        this.driver = driver;
        for (String pin : List.of("5", "10")) {
            Path device = board().resolve("/dev/input/by-path/platform-rotary@" + pin + "-event");
            Files.delete(device);
            assertThat(new ProcessBuilder("mkfifo", device.toString()).start().waitFor())
                    .isZero();
            encoders.add(new RandomAccessFile(device.toFile(), "rw"));
        }
        // Unlike sysfs, a plain file keeps the tail of a longer value that was there before.
        for (int channel = 0; channel < 2; channel++) {
            Files.writeString(tree.resolve("sys/class/pwm/pwmchip2/pwm" + channel + "/duty_cycle"), "30000\n");
        }
        setPin(4, false);
    }

    public void setPin(int pin, boolean high) throws IOException {
        Files.writeString(tree.resolve("gpio/" + pin), high ? "1" : "0");
    }

    private static double read(String file) throws IOException {
        return Double.parseDouble(Files.readAllLines(tree.resolve(file)).get(0));
    }

    /** The voltage across a motor, as a share of the supply, by each driver's truth table. */
    public double power(int wheel) throws IOException {
        String channel = "sys/class/pwm/pwmchip2/pwm" + wheel + "/";
        double pwm = read(channel + "enable") * read(channel + "duty_cycle") / read(channel + "period");
        double first = read("gpio/" + (wheel == 0 ? 17 : 23));
        double second = read("gpio/" + (wheel == 0 ? 27 : 24));
        return switch (driver) {
            case TB6612FNG -> read("gpio/22") * pwm * (first - second);
            case L298N -> pwm * (first - second);
            // Forward, the bridge is off between pulses, and the motor's current flows back against the supply.
            case DRV8833 -> read("gpio/22") * (first == 1 ? pwm - 1 : Math.max(0, 2 * pwm - 1));
            case PWM_DIR -> pwm * (1 - 2 * first);
        };
    }

    /** Moves the robot on by 10 ms, and waits until the encoders' thread has counted it. */
    public void step(Drive wheels, boolean counted) throws IOException {
        double[] rolled = new double[2];
        for (int wheel = 0; wheel < 2; wheel++) {
            double power = response[wheel] * power(wheel);
            // A tenth weaker than its config says.
            double wanted =
                    0.9 * TOP_SPEED * Math.signum(power) * Math.max(0, Math.abs(power) - DEADBAND) / (1 - DEADBAND);
            speeds[wheel] += (wanted - speeds[wheel]) * (1 - Math.exp(-0.1));
            rolled[wheel] = 0.01 * speeds[wheel];
            travels[wheel] += rolled[wheel];
            long change = Math.round(travels[wheel] * TICKS_PER_METRE) - ticks[wheel];
            ticks[wheel] += change;
            if (counted) {
                encoders.get(wheel).write(EvdevEncoderTest.events(0, 2, 0, (int) change, 0, 0, 0, 0));
            }
        }
        double turn = (rolled[1] - rolled[0]) / TRACK;
        truth[SPEED] = (speeds[0] + speeds[1]) / 2;
        truth[X] += 0.01 * truth[SPEED] * Math.cos(truth[YAW] + turn / 2);
        truth[Y] += 0.01 * truth[SPEED] * Math.sin(truth[YAW] + turn / 2);
        truth[YAW] += turn;
        long deadline = System.nanoTime() + 10_000_000_000L;
        DriveInputs read = new DriveInputs();
        wheels.read(0, read);
        while (counted
                && (Math.round(read.leftTravel * TICKS_PER_METRE) != ticks[0]
                        || Math.round(read.rightTravel * TICKS_PER_METRE) != ticks[1])) {
            assertThat(System.nanoTime()).as("the encoders' ticks arrive").isLessThan(deadline);
            LockSupport.parkNanos(20_000);
            wheels.read(0, read);
        }
    }

    @Override
    public void close() throws IOException {
        for (RandomAccessFile encoder : encoders) {
            encoder.close();
        }
    }
}
