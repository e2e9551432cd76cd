package io.clearway.robot.protocol;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.Reason;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Carries obstacles, or slow zones, from the network's thread, where parsing them would hold up an emergency stop, to the
 * supervisor, which takes in a share at each step. It holds the robot while any obstacle is not in its world.
 */
final class ObstacleFeed implements Feed {
    private static final int BYTES_PER_STEP = 32 * 1024;
    private static final int MAX_KEPT_BYTES = 4 << 20;
    /** What a message costs beyond its name and payload. */
    private static final int OVERHEAD = 64;

    private static final int MAX_NAMES = 8192;
    private static final String TOO_MANY = "too many messages; publish it again, or remove it";
    /** The lifetime is part of the name, since robots that know nothing of lifetimes refuse a key in the payload. */
    private static final Pattern LIFETIME = Pattern.compile(".+/lifetime/(\\d{1,9}(?:\\.\\d{1,9})?)");

    /** A message; an empty one removes its obstacle. */
    private record Job(
            String name,
            @SuppressWarnings("ArrayRecordComponent") byte[] payload) {
        int bytes() {
            return OVERHEAD + name.length() + payload.length;
        }
    }

    /** Why an obstacle is not in the world, and its message if that can be tried again when there is room. */
    private record Unheld(String why, @Nullable Job retry) {}

    /** A message to parse, and how its name stood when it left the queue. */
    private record Turn(Job job, @Nullable Unheld before) {}

    private final Shelf shelf;
    private final BiConsumer<String, String> refusals;
    // This object's lock guards all below. It is never held while parsing, or while telling of a refusal.
    private final Map<String, Deque<Job>> waiting = new LinkedHashMap<>();
    private final Map<String, Unheld> unheld = new LinkedHashMap<>();
    private final Map<String, Double> expiries = new HashMap<>();
    /** The names that may stand for an obstacle, and those of them that the broker has yet to replay. */
    private final Set<String> names = new HashSet<>();

    private final Set<String> awaited = new HashSet<>();
    /** Names that the broker has lost, and so will never replay. */
    private final Set<String> forgotten = new HashSet<>();

    private int keptBytes;
    private boolean roomMade;
    private boolean lostCount;

    /** @param refusals hears an obstacle's name, and what is wrong with it */
    ObstacleFeed(Shelf shelf, BiConsumer<String, String> refusals) {
        this.shelf = shelf;
        this.refusals = refusals;
    }

    synchronized void offer(String name, byte[] payload, double now) {
        awaited.remove(name);
        forgotten.remove(name);
        if (payload.length == 0) {
            remove(name);
            return;
        }
        if (!names.contains(name) && names.size() >= MAX_NAMES) {
            lostCount = true;
            throw new BadInput("over " + MAX_NAMES + " " + shelf.noun() + "s");
        }
        names.add(name);
        lifetimeOf(name).ifPresent(seconds -> expiries.put(name, now + seconds));
        // A flood under one name pushes out its own older messages, which leaves room for news under others.
        if (keptBytes > MAX_KEPT_BYTES / 2 && waiting.containsKey(name)) {
            lose(name, TOO_MANY);
        }
        if (payload.length > Inbox.MAX_PAYLOAD || keptBytes > MAX_KEPT_BYTES) {
            String why = payload.length > Inbox.MAX_PAYLOAD
                    ? "larger than " + Inbox.MAX_PAYLOAD + " bytes; simplify or remove it"
                    : TOO_MANY;
            lose(name, why);
            throw new BadInput(why);
        }
        enqueue(new Job(name, payload));
    }

    /** The robot holds until a later message under this name has been taken in. */
    private void lose(String name, String why) {
        dropWaiting(name);
        setUnheld(name, new Unheld(why, null));
    }

    private void dropWaiting(String name) {
        Optional.ofNullable(waiting.remove(name)).ifPresent(jobs -> jobs.forEach(this::discard));
    }

    private static Optional<Double> lifetimeOf(String name) {
        return Optional.of(LIFETIME.matcher(name))
                .filter(Matcher::matches)
                .map(match -> Double.parseDouble(match.group(1)))
                .filter(seconds -> seconds > 0);
    }

    private void remove(String name) {
        expiries.remove(name);
        forgotten.remove(name);
        if (names.remove(name)) {
            dropWaiting(name);
            enqueue(new Job(name, new byte[0]));
        }
    }

    /** The replay that follows tells the whole story again, also of obstacles that were too many to count. */
    synchronized void disconnected() {
        names.stream()
                .filter(name -> !expiries.containsKey(name) && !forgotten.contains(name))
                .forEach(awaited::add);
        lostCount = false;
    }

    /** An obstacle that was not replayed was removed meanwhile, unless the broker has forgotten everything. */
    synchronized void replayed(boolean brokerRemembers) {
        awaited.forEach(brokerRemembers ? this::remove : forgotten::add);
        awaited.clear();
    }

    @Override
    public Optional<Reason> catchUp(double now) {
        if (hasNothingToDo()) {
            return Optional.empty();
        }
        expire(now);
        for (int done = 0; done < BYTES_PER_STEP; ) {
            Turn turn = next();
            if (turn == null) {
                break;
            }
            done += turn.job.bytes();
            takeIn(turn.job, turn.before).ifPresent(why -> refusals.accept(turn.job.name, why));
        }
        return holdReason();
    }

    @Override
    public Optional<String> nameOf(Convex piece) {
        return shelf.nameOf(piece).map(name -> shelf.noun() + " " + Text.quote(name));
    }

    /** Most steps end here, which a resting daemon's processor time shows. */
    private synchronized boolean hasNothingToDo() {
        return waiting.isEmpty() && expiries.isEmpty() && unheld.isEmpty() && !lostCount;
    }

    private synchronized void expire(double now) {
        expiries.entrySet().stream()
                .filter(expiry -> expiry.getValue() <= now)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::remove);
    }

    private synchronized @Nullable Turn next() {
        if (waiting.isEmpty()) {
            return null;
        }
        Deque<Job> jobs = waiting.values().iterator().next();
        Job job = jobs.remove();
        discard(job);
        waiting.remove(job.name);
        if (!jobs.isEmpty()) {
            waiting.put(job.name, jobs);
        }
        return new Turn(job, unheld.get(job.name));
    }

    /** Returns what is wrong with the message, if that is news. */
    private Optional<String> takeIn(Job job, @Nullable Unheld before) {
        try {
            Optional<Unheld> after = put(job);
            settle(job, before, after);
            return after.filter(now -> !now.equals(before)).map(Unheld::why);
        } catch (RuntimeException e) {
            if (before == null && !shelf.has(job.name)) {
                dropName(job.name);
            }
            return Optional.of(e instanceof BadInput ? String.valueOf(e.getMessage()) : e.toString());
        }
    }

    private Optional<Unheld> put(Job job) {
        Optional<Field> shape = job.payload.length == 0 ? Optional.empty() : Optional.of(Json.parse(job.payload));
        int points = shape.flatMap(given -> given.find("polygon"))
                .map(outline -> outline.items().size())
                .orElse(0);
        if (points > Shapes.MAX_OUTLINE_POINTS) {
            return Optional.of(
                    new Unheld("over " + Shapes.MAX_OUTLINE_POINTS + " points; simplify or remove it", null));
        }
        Runnable store = shelf.read(job.name, shape);
        try {
            store.run();
            return Optional.empty();
        } catch (BadInput full) {
            return Optional.of(new Unheld(full.getMessage() + "; remove some", job));
        }
    }

    /** A malformed message that left no obstacle must not use up a name. */
    private synchronized void dropName(String name) {
        if (!waiting.containsKey(name) && !unheld.containsKey(name)) {
            names.remove(name);
            expiries.remove(name);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Another object means that a newer message was refused meanwhile.
    private synchronized void settle(Job job, @Nullable Unheld before, Optional<Unheld> after) {
        if (unheld.get(job.name) == before) {
            setUnheld(job.name, after.orElse(null));
        }
        roomMade |= job.payload.length == 0;
        if (roomMade && waiting.isEmpty()) {
            roomMade = false;
            unheld.forEach((name, other) -> Optional.ofNullable(other.retry).ifPresent(this::enqueue));
        }
    }

    private void setUnheld(String name, @Nullable Unheld state) {
        Unheld old = state == null ? unheld.remove(name) : unheld.put(name, state);
        discard(old == null ? null : old.retry);
        keptBytes += state == null || state.retry == null ? 0 : state.retry.bytes();
    }

    private void enqueue(Job job) {
        waiting.computeIfAbsent(job.name, name -> new ArrayDeque<>()).add(job);
        keptBytes += job.bytes();
    }

    private void discard(@Nullable Job job) {
        keptBytes -= job == null ? 0 : job.bytes();
    }

    private synchronized Optional<Reason> holdReason() {
        if (lostCount) {
            return Optional.of(MessageCode.OBSTACLE_NOT_HELD.because(
                    "over " + MAX_NAMES + " " + shelf.noun() + "s were published; remove them, and restart the robot"));
        }
        return unheld.entrySet().stream()
                .findFirst()
                .map(first -> MessageCode.OBSTACLE_NOT_HELD.because(
                        "cannot hold " + shelf.noun() + " " + Text.quote(first.getKey()) + ": " + first.getValue().why))
                .or(() -> Optional.of(MessageCode.READING_OBSTACLES.because("taking in new " + shelf.noun() + "s"))
                        .filter(reading -> !waiting.isEmpty()));
    }
}
