package io.clearway.adapter.pi;

import com.pi4j.Pi4J;
import com.pi4j.boardinfo.datareader.CpuInfoReader;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmType;
import com.pi4j.library.gpiod.internal.GpioDContext;
import com.pi4j.library.gpiod.internal.GpioLine;
import com.pi4j.library.gpiod.internal.LineRequestFlag;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import com.pi4j.plugin.linuxfs.provider.pwm.LinuxFsPwmProvider;
import com.pi4j.provider.Provider;
import io.clearway.core.input.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lets Pi4J claim, set up and release pins and PWM channels, and hands out the parts of them that do not allocate. */
final class PiHardware implements AutoCloseable {
    /** udev grants access to a PWM channel some time after it is exported. */
    private static final long PERMISSION_WAIT_NANOS = 3_000_000_000L;

    private static final long PERMISSION_POLL_NANOS = 20_000_000;

    private final Board board;
    private final Context pins;
    /** A context holds one PWM provider, and a provider serves one chip. */
    private final Map<Integer, Context> chips = new HashMap<>();

    private final List<DutyFile> duties = new ArrayList<>();

    PiHardware(Board board) {
        if (board.model().isEmpty()) {
            throw new Failure("this is not a Raspberry Pi; run this on the robot, or try 'clearway run --virtual'");
        }
        this.board = board;
        CpuInfoReader.setCpuInfoFilePath(board.resolve("/proc/cpuinfo").toString());
        pins = contextWith(GpioDDigitalOutputProvider.newInstance());
    }

    /** Providers are named outright: auto-detection can fall back to mocks without a word. */
    private static Context contextWith(Provider<?, ?, ?> provider) {
        return Pi4J.newContextBuilder()
                .noAutoDetect()
                .disableShutdownHook()
                .add(provider)
                .build();
    }

    /** Claims a pin as an output that starts low and ends low. */
    GpioLine output(int pin) {
        pins.create(DigitalOutput.newConfigBuilder(pins)
                .id("clearway-" + pin)
                .address(pin)
                .initial(DigitalState.LOW)
                .shutdown(DigitalState.LOW)
                .provider(GpioDDigitalOutputProvider.ID));
        return GpioDContext.getInstance().getOrOpenLine(pin);
    }

    /** Lowers an output, and throws nothing. */
    @SuppressWarnings("EmptyCatch") // There are other ways to stop, and the control thread may not log.
    static void lower(@Nullable GpioLine pin) {
        try {
            if (pin != null) {
                pin.setValue(0);
            }
        } catch (RuntimeException e) {
            // The next command meets the same error, and reports it.
        }
    }

    /** Claims a pulled-up input for polling. Pi4J's input class would add a listener thread that can die unseen. */
    GpioLine input(int pin) {
        GpioLine line = GpioDContext.getInstance().getOrOpenLine(pin);
        line.requestInputFlags("clearway-" + pin, LineRequestFlag.BIAS_PULL_UP.getVal());
        return line;
    }

    /** Claims a PWM channel, at zero duty. */
    DutyFile pwm(int chip, int channel, int frequency) throws IOException {
        Context context = chips.computeIfAbsent(
                chip,
                number -> contextWith(
                        LinuxFsPwmProvider.newInstance(board.pwmClass().toString(), number)));
        Pwm pwm = context.create(Pwm.newConfigBuilder(context)
                .id("clearway-pwm" + channel)
                .address(channel)
                .pwmType(PwmType.HARDWARE)
                .frequency(frequency)
                .provider(LinuxFsPwmProvider.ID));
        Path folder = board.pwmFolder(chip).resolve("pwm" + channel);
        long deadline = System.nanoTime() + PERMISSION_WAIT_NANOS;
        while (!Stream.of("duty_cycle", "period", "polarity", "enable")
                        .allMatch(name -> Files.isWritable(folder.resolve(name)))
                && System.nanoTime() < deadline) {
            LockSupport.parkNanos(PERMISSION_POLL_NANOS);
        }
        // Pwm.on(0) would keep the duty that was stored before.
        pwm.setDutyCycle(0);
        pwm.on();
        DutyFile duty = new DutyFile(folder);
        duties.add(duty);
        return duty;
    }

    @Override
    public void close() throws IOException {
        try {
            for (DutyFile duty : duties) {
                duty.close();
            }
            chips.values().forEach(Context::shutdown);
        } finally {
            pins.shutdown();
        }
    }
}
