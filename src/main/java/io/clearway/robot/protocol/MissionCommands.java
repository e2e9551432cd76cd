package io.clearway.robot.protocol;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Via;
import io.clearway.robot.mission.Command;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.mission.Mailbox;
import io.clearway.robot.mission.Step;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** Reads the commands that send a robot somewhere: a goal, a mission, and more steps for one. */
public final class MissionCommands {
    private static final String GOAL = "cmd/goal";
    private static final String MISSION = "cmd/mission";
    private static final Set<String> SUBJECTS = Set.of(GOAL, MISSION, "cmd/append");
    private static final int MAX_ID = 64;
    private static final long MAX_LAPS = 1_000_000;
    /** Seconds: a week. */
    private static final double LONGEST_STAY = 604_800;
    /** Metres: the radii of a point that a robot can hit, and that still mean something. */
    private static final double LEAST_RADIUS = 0.02;

    private static final double MOST_RADIUS = 10;

    private final Mailbox mailbox;
    private final Runnable refused;
    private final AtomicLong unnamed = new AtomicLong();
    private volatile Places places = Places.NONE;

    MissionCommands(Mailbox mailbox, Runnable refused) {
        this.mailbox = mailbox;
        this.refused = refused;
    }

    /** Call it before the link starts. */
    public void name(Places named) {
        places = named;
    }

    Places places() {
        return places;
    }

    boolean knows(String subject) {
        return SUBJECTS.contains(subject);
    }

    void obey(String subject, Field message, boolean replayed) {
        String word = subject.substring("cmd/".length());
        String given = message.find("id").map(Field::text).orElseGet(() -> word + "-" + unnamed.incrementAndGet());
        String id = given.substring(0, Math.min(given.length(), MAX_ID));
        try {
            if (replayed) {
                throw new BadInput("a retained " + word + " is not obeyed; publish it without the retain flag");
            }
            mailbox.post(
                    switch (subject) {
                        case GOAL -> goal(id, message.allow("x", "y", "yaw", "place", "id"));
                        case MISSION -> mission(id, message.allow("steps", "repeat", "id"));
                        default -> new Command.Append(id, steps(message.allow("steps", "id")), false);
                    });
        } catch (BadInput e) {
            refused.run();
            mailbox.post(new Mail.Announce(
                    Event.Type.REFUSED, id, MessageCode.BAD_GOAL.because(String.valueOf(e.getMessage()))));
        }
    }

    private Command goal(String id, Field message) {
        Step stop = new Step(where(message), placeOf(message), Via.USUAL_RADIUS, OptionalDouble.of(0));
        return new Command.Run(id, List.of(stop), 1, false);
    }

    private Command mission(String id, Field message) {
        List<Step> steps = steps(message);
        long laps = message.find("repeat")
                .map(field -> field.text().equals("forever") ? Command.Run.FOREVER : field.whole(1, MAX_LAPS))
                .orElse(1L);
        Step first = steps.get(0);
        if (laps > 1
                && steps.stream()
                        .allMatch(step -> step.stay().orElse(0) < 1
                                && step.goal().distanceTo(first.goal()) <= step.radius() + first.radius())) {
            throw message.get("repeat").bad("these steps are all in one place; add another, or a wait of 1 s or more");
        }
        return new Command.Run(id, steps, laps, false);
    }

    private List<Step> steps(Field message) {
        List<Field> items = message.get("steps").items(Via.MAX_POINTS);
        if (items.isEmpty()) {
            throw message.get("steps").bad("add at least one step");
        }
        return items.stream().map(this::step).toList();
    }

    private Step step(Field field) {
        field.allow("x", "y", "yaw", "place", "wait", "within");
        OptionalDouble stay = field.find("wait")
                .map(wait -> wait.text().equals("resume") ? Step.UNTIL_TOLD : wait.between(0, LONGEST_STAY))
                .or(() -> field.find("yaw").map(any -> 0.0))
                .map(OptionalDouble::of)
                .orElse(OptionalDouble.empty());
        double radius = field.find("within")
                .map(within -> within.between(LEAST_RADIUS, MOST_RADIUS))
                .orElse(Via.USUAL_RADIUS);
        return new Step(where(field), placeOf(field), radius, stay);
    }

    private static Optional<String> placeOf(Field field) {
        return field.find("place").map(Field::text);
    }

    private Goal where(Field field) {
        Optional<Field> place = field.find("place");
        if (place.isPresent() && field.find("x").or(() -> field.find("y")).isPresent()) {
            throw place.get().bad("give a place, or x and y, but not both");
        }
        Goal at = place.map(places::find)
                .orElseGet(() -> Goal.at(field.get("x").number(), field.get("y").number()));
        return new Goal(at.x(), at.y(), 0, field.find("yaw").map(Field::number).orElse(at.yaw()));
    }
}
