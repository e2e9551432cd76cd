package io.clearway.robot.vda5050;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Json;
import io.clearway.core.model.State;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Fault;
import io.clearway.robot.mission.Mode;
import io.clearway.robot.mission.Report;
import io.clearway.robot.mission.Status;
import io.clearway.robot.protocol.Battery;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/** Writes and times what a robot tells its master control. */
final class Bulletins {
    /** Seconds between two states in which nothing but the position and the battery has changed. */
    static final double STATE_PERIOD = 1;
    /** The standard demands a charge. With none known, any lower figure would have a master control send it to charge. */
    private static final Battery.Level UNKNOWN_BATTERY = new Battery.Level(100, Optional.empty(), false);

    private final VdaSettings settings;
    private final Clock clock;
    private final BiConsumer<String, byte[]> fleeting;
    private final Map<String, AtomicLong> headerIds = new ConcurrentHashMap<>();
    private Optional<ObjectNode> shown = Optional.empty();
    private double shownAt;

    Bulletins(VdaSettings settings, Clock clock, BiConsumer<String, byte[]> fleeting) {
        this.settings = settings;
        this.clock = clock;
        this.fleeting = fleeting;
    }

    /** From any thread: a body under the next header of its topic. */
    byte[] stamped(String subject, ObjectNode body) {
        long headerId =
                headerIds.computeIfAbsent(subject, any -> new AtomicLong()).getAndIncrement();
        return Json.bytes(settings.header(headerId, clock.wall()).setAll(body));
    }

    /** Has the next state sent even if nothing has changed. */
    void repeat() {
        shown = Optional.empty();
    }

    /**
     * Sends the state if it is news or due, and returns whether it did.
     *
     * @param state what there is to say of the order and the actions
     */
    boolean tell(ObjectNode state, List<Problem> problems, Report report, Optional<Battery.Level> battery) {
        addCondition(state, problems, report.status(), battery.isPresent());
        boolean due = !shown.equals(Optional.of(state)) || report.time() - shownAt >= STATE_PERIOD;
        ObjectNode motion = motion(report);
        if (due) {
            shown = Optional.of(state);
            shownAt = report.time();
            ObjectNode whole = Json.object().<ObjectNode>setAll(state).setAll(motion);
            Battery.Level level = battery.orElse(UNKNOWN_BATTERY);
            ObjectNode charge = whole.putObject("batteryState")
                    .put("batteryCharge", level.percent())
                    .put("charging", level.charging());
            level.volts().ifPresent(volts -> charge.put("batteryVoltage", volts));
            fleeting.accept(settings.topic("state"), stamped("state", whole));
        }
        if (due || !report.status().resting()) {
            fleeting.accept(settings.topic("visualization"), stamped("visualization", motion));
        }
        return due;
    }

    private static void addCondition(ObjectNode state, List<Problem> problems, Status status, boolean batteryKnown) {
        boolean byPin = status.why().filter(why -> why.code() == Fault.STOP_PIN).isPresent();
        state.put("driving", !status.resting())
                .putObject("safetyState")
                .put("eStop", status.mode() != Mode.ESTOP ? "NONE" : byPin ? "MANUAL" : "REMOTE")
                .put("fieldViolation", false);
        ArrayNode errors = state.putArray("errors");
        problems.forEach(problem -> problem.write(errors.addObject()));
        ArrayNode information = state.putArray("information");
        status.why().ifPresent(why -> {
            if (status.mode() == Mode.FAULT) {
                Problem.fatal(why.code().word(), why.sentence()).write(errors.addObject());
            } else {
                inform(information, why.code().word(), why.sentence());
            }
        });
        if (!batteryKnown) {
            inform(information, "battery_unknown", "nothing publishes the battery's level, so it is given as full");
        }
    }

    private static void inform(ArrayNode information, String type, String description) {
        information
                .addObject()
                .put("infoType", type)
                .put("infoDescription", description)
                .put("infoLevel", "INFO");
    }

    private ObjectNode motion(Report report) {
        ObjectNode out = Json.object();
        Pose pose = report.whereabouts().map(Report.Whereabouts::pose).orElse(Pose.ORIGIN);
        ObjectNode position = out.putObject("agvPosition")
                .put("x", Json.round(pose.x()))
                .put("y", Json.round(pose.y()))
                // Rounding could take it past pi, which validators refuse.
                .put("theta", State.clamp(Json.round(State.wrap(pose.yaw())), -Math.PI, Math.PI))
                .put("mapId", settings.mapId())
                .put("positionInitialized", report.whereabouts().isPresent());
        report.whereabouts().ifPresent(at -> position.put("deviationRange", Json.round(at.uncertainty())));
        out.putObject("velocity")
                .put("vx", Json.round(report.speed()))
                .put("vy", 0)
                .put("omega", Json.round(report.turnRate()));
        return out;
    }
}
