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
import io.clearway.core.input.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Lets Pi4J claim, set up and release pins and PWM channels, and hands out the parts of them that do not allocate. */
final class PiHardware implements AutoCloseable {
    /** udev grants access to a PWM channel some time after it is exported. */
    private static final long PERMISSION_WAIT_NANOS = 3_000_000_000L;

    private final Context pi4j;
    private final Path chip;
    private final int frequency;
    private final Driver driver;
    /** What the stop hook must undo if this process dies. The enable pin is claimed first, and so leads. */
    private final List<String> pinLines = new ArrayList<>();

    private final List<String> pwmLines = new ArrayList<>();

    PiHardware(Board board, Wiring wiring) {
        if (board.model().isEmpty()) {
            throw new Failure("this is not a Raspberry Pi; add --virtual to run on simulated hardware");
        }
        int number = board.pwmChip(wiring)
                .orElseThrow(() -> new Failure("no PWM chip found; 'clearway doctor' shows what config.txt needs"));
        chip = board.pwmClass().resolve("pwmchip" + number);
        frequency = wiring.frequency();
        driver = wiring.driver();
        CpuInfoReader.setCpuInfoFilePath(board.resolve("/proc/cpuinfo").toString());
        // Providers are named outright: auto-detection can fall back to mocks without a word.
        pi4j = Pi4J.newContextBuilder()
                .noAutoDetect()
                .disableShutdownHook()
                .add(
                        GpioDDigitalOutputProvider.newInstance(),
                        LinuxFsPwmProvider.newInstance(board.pwmClass().toString(), number))
                .build();
    }

    /** Claims a pin as an output that starts low and ends low. */
    GpioLine output(int pin) {
        pi4j.create(DigitalOutput.newConfigBuilder(pi4j)
                .id("clearway-" + pin)
                .address(pin)
                .initial(DigitalState.LOW)
                .shutdown(DigitalState.LOW)
                .provider(GpioDDigitalOutputProvider.ID));
        pinLines.add("gpio " + pin);
        return GpioDContext.getInstance().getOrOpenLine(pin);
    }

    /** Claims a pulled-up input for polling. Pi4J's input class would add a listener thread that can die unseen. */
    GpioLine input(int pin) {
        GpioLine line = GpioDContext.getInstance().getOrOpenLine(pin);
        line.requestInputFlags("clearway-" + pin, LineRequestFlag.BIAS_PULL_UP.getVal());
        return line;
    }

    DutyFile pwm(int channel) throws IOException {
        Pwm pwm = pi4j.create(Pwm.newConfigBuilder(pi4j)
                .id("clearway-pwm" + channel)
                .address(channel)
                .pwmType(PwmType.HARDWARE)
                .frequency(frequency)
                .provider(LinuxFsPwmProvider.ID));
        Path folder = chip.resolve("pwm" + channel);
        long deadline = System.nanoTime() + PERMISSION_WAIT_NANOS;
        while (!Stream.of("duty_cycle", "period", "polarity", "enable")
                        .allMatch(name -> Files.isWritable(folder.resolve(name)))
                && System.nanoTime() < deadline) {
            LockSupport.parkNanos(20_000_000);
        }
        // Pwm.on(0) would keep the duty that was stored before.
        pwm.setDutyCycle(0);
        pwm.on();
        pwmLines.add("pwm " + folder);
        return new DutyFile(
                folder.resolve("duty_cycle"),
                Long.parseLong(Files.readString(folder.resolve("period")).strip()));
    }

    List<String> stopList() {
        return (driver.runsAtZeroDuty() ? Stream.of(pinLines, pwmLines) : Stream.of(pwmLines, pinLines))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public void close() {
        pi4j.shutdown();
    }
}
