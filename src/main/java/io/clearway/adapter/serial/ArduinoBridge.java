package io.clearway.adapter.serial;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.clearway.adapter.base.Base;
import io.clearway.adapter.base.BusDevice;
import io.clearway.adapter.base.BusHandOver;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.io.Fault;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A board that runs ros_arduino_bridge. Once a wheel step it is sent a motor command and asked for its counts. */
public final class ArduinoBridge extends BusDevice implements Base {
    public static final int USUAL_BAUD = 57_600;
    /** The firmware's own loop counts its speeds in ticks per this many seconds. */
    public static final double FRAME = 1.0 / 30;

    /** A little longer than the stall that the daemon itself rides out. */
    private static final double PATIENCE = 0.25;
    /** An exchange takes 6 ms on the wire, and some USB adapters add 16 ms. */
    private static final double ANSWER_WAIT = 0.09;
    /** Most boards reset when the port opens, and a bootloader that is talked to more often may never give way. */
    private static final double BOOT_WAIT = 1.5;

    private static final double OPEN_WAIT = 4 * BOOT_WAIT;
    private static final int FULL_PWM = 255;
    /** Every version of the firmware takes this, and it also ends the firmware's own loop. */
    private static final String STOP = "m 0 0\r";

    private static final String REFUSAL = "Invalid Command";

    /**
     * Where the board is.
     *
     * @param topTicksPerFrame if present, the firmware's own loop holds the speeds, and this is full power
     */
    public record Settings(Path device, int baud, double ticksPerMetre, Optional<Double> topTicksPerFrame)
            implements Base.Settings {
        @Override
        public Base open() {
            ArduinoBridge bridge = new ArduinoBridge(this);
            if (!bridge.bus.awaitAnswer(OPEN_WAIT)) {
                bridge.close();
                throw new Failure("cannot reach the Arduino: " + bridge.bus.detail());
            }
            return bridge;
        }

        @Override
        public String describe() {
            return "arduino-bridge on " + device + " at " + baud + " baud";
        }

        @Override
        public boolean ownSpeedLoop() {
            return topTicksPerFrame.isPresent();
        }
    }

    private final Settings settings;
    private final SerialLink link;
    private volatile boolean closing;

    private ArduinoBridge(Settings settings) {
        super(PATIENCE);
        this.settings = settings;
        link = new SerialLink("arduino", settings.device, settings.baud, new Conversation());
    }

    @Override
    public List<String> stopSteps() {
        return List.of("arduino " + settings.baud + " " + settings.device.toAbsolutePath());
    }

    @Override
    public void close() {
        cut();
        closing = true;
        link.close();
    }

    /** Runs on the link's thread. */
    private final class Conversation implements SerialLink.Device {
        private final LineReader replies = new LineReader(bus.clock());
        private final TickCounts counts = new TickCounts(settings.ticksPerMetre);
        /** What rounding to whole ticks per frame has left over, for each wheel. */
        private final double[] owed = new double[2];

        private boolean inStep;
        private boolean running;

        @Override
        public void opened(SerialLine line) {
            Scheduling.raiseThisThread();
            inStep = false;
            bus.troubled(Fault.BASE_SILENT, "it does not answer; check motors.device, motors.baud and the firmware");
        }

        @Override
        public void serve(SerialLine line) throws IOException {
            double began = bus.clock().now();
            replies.discard(line);
            inStep = inStep ? exchange(line, began) : getInStep(line, began);
            bus.clock().sleepUntil(began + DriveSettings.STEP);
        }

        private boolean exchange(SerialLine line, double began) throws IOException {
            BusHandOver.Power power = bus.wanted();
            running = !power.isOff();
            send(line, motorCommand(power) + "e\r");
            Optional<String> confirmation = replies.next(line, began + ANSWER_WAIT);
            if (!confirmation.equals(Optional.of("OK"))) {
                return unexpected(confirmation);
            }
            Optional<String> reply = replies.next(line, began + ANSWER_WAIT);
            Optional<BusHandOver.Answer> answer = reply.flatMap(text -> counts.take(began, text));
            answer.ifPresent(bus::answered);
            return answer.isPresent() || unexpected(reply);
        }

        private String motorCommand(BusHandOver.Power power) {
            if (settings.topTicksPerFrame.isEmpty()) {
                return "o " + Math.round(FULL_PWM * power.left()) + " " + Math.round(FULL_PWM * power.right()) + "\r";
            }
            double top = settings.topTicksPerFrame.get();
            return "m " + dither(0, top * power.left()) + " " + dither(1, top * power.right()) + "\r";
        }

        /** Whole ticks per frame are coarse at low speeds, so the remainder is carried into the next command. */
        private long dither(int wheel, double ticksPerFrame) {
            double wanted = ticksPerFrame == 0 ? 0 : ticksPerFrame + owed[wheel];
            owed[wheel] = wanted - Math.rint(wanted);
            return (long) Math.rint(wanted);
        }

        private boolean unexpected(Optional<String> reply) {
            if (reply.isEmpty()) {
                bus.troubled(Fault.BASE_SILENT, "it answers too slowly, or not at all");
            } else if (reply.get().equals(REFUSAL)) {
                bus.troubled(
                        Fault.BASE_GARBLED,
                        settings.ownSpeedLoop()
                                ? "its firmware has no motor commands; build it with USE_BASE"
                                : "its firmware lacks the command 'o'; write motors.command: speed");
            } else {
                bus.troubled(
                        Fault.BASE_GARBLED,
                        "it says " + Text.quote(reply.get()) + "; check motors.baud and the firmware");
            }
            return false;
        }

        /**
         * Replies carry no numbers, so a late one would pass for the answer to the next question. The firmware's refusal
         * of a command that does not exist marks the place from which they are fresh.
         */
        private boolean getInStep(SerialLine line, double began) throws IOException {
            send(line, "?\r");
            while (bus.clock().now() < began + BOOT_WAIT && !closing) {
                // The board may still hear, even if it is not heard.
                if (running && bus.wanted().isOff()) {
                    running = false;
                    send(line, STOP);
                }
                Optional<String> reply = replies.next(line, bus.clock().now());
                if (reply.equals(Optional.of(REFUSAL))) {
                    return true;
                }
                if (reply.isPresent()
                        && !reply.get().equals("OK")
                        && !TickCounts.REPLY.matcher(reply.get()).matches()) {
                    unexpected(reply);
                }
            }
            return false;
        }

        @Override
        public void closing(SerialLine line) throws IOException {
            send(line, STOP);
        }

        @Override
        public void lost(String reason) {
            bus.troubled(Fault.BASE_UNPLUGGED, reason);
        }

        private static void send(SerialLine line, String commands) throws IOException {
            line.write(commands.getBytes(US_ASCII));
        }
    }
}
