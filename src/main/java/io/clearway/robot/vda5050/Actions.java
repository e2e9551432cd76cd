package io.clearway.robot.vda5050;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Every action's state. Those that the user's script does are started here, as far as their blocking types allow. */
final class Actions {
    /** Instant actions that stay in the state after it has shown their end. */
    private static final int KEPT_INSTANT = 16;
    /** Those of an order that do. Only an order that is extended for hours has more. */
    private static final int KEPT_OF_ORDER = 500;

    enum Stage {
        WAITING,
        RUNNING,
        FINISHED,
        FAILED
    }

    private static final class Entry {
        final Action action;
        final boolean instant;
        Stage stage = Stage.WAITING;
        String result = "";
        /** When the script was asked, if it was. */
        double startedAt = Double.NaN;

        boolean endShown;

        Entry(Action action, boolean instant) {
            this.action = action;
            this.instant = instant;
        }

        boolean ended() {
            return stage == Stage.FINISHED || stage == Stage.FAILED;
        }
    }

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Deque<Entry> due = new ArrayDeque<>();
    private final List<Entry> running = new ArrayList<>();
    private final Consumer<ObjectNode> script;
    private final Consumer<String> blockingFailed;
    private final double timeout;

    /** @param blockingFailed hears why, if an order's action that blocks has failed */
    Actions(double timeout, Consumer<ObjectNode> script, Consumer<String> blockingFailed) {
        this.timeout = timeout;
        this.script = script;
        this.blockingFailed = blockingFailed;
    }

    boolean knows(Action action) {
        return entries.containsKey(action.id());
    }

    void add(Action action, boolean instant) {
        entries.put(action.id(), new Entry(action, instant));
    }

    void remove(Action action) {
        entries.remove(action.id());
    }

    /** A new order begins with a clean list, but for ends that the master control has not been told yet. */
    void forgetEnded() {
        entries.values().removeIf(entry -> entry.endShown);
    }

    /** Queues an action for the script. An instant one goes first. */
    void trigger(Action action) {
        Entry entry = requireNonNull(entries.get(action.id()));
        if (entry.instant) {
            due.addFirst(entry);
        } else {
            due.addLast(entry);
        }
    }

    int underway() {
        return due.size() + running.size();
    }

    void set(Action action, Stage stage, String result) {
        Entry entry = entries.get(action.id());
        if (entry != null && !entry.ended()) {
            entry.stage = stage;
            entry.result = result;
            due.remove(entry);
            running.remove(entry);
        }
    }

    /** Ends an action early, and tells the script if it had begun. */
    void stop(Action action, Stage stage, String result) {
        if (running.contains(entries.get(action.id()))) {
            tell(action, "stop");
        }
        set(action, stage, result);
    }

    /** Takes the script's word. One that comes late, or twice, changes nothing. */
    void confirm(String id, boolean finished, String result) {
        Entry entry = entries.get(id);
        if (entry == null || !running.contains(entry)) {
            return;
        }
        set(entry.action, finished ? Stage.FINISHED : Stage.FAILED, result);
        reportIfFatal(entry);
    }

    private void reportIfFatal(Entry entry) {
        if (entry.stage == Stage.FAILED && entry.action.blocks() && !entry.instant) {
            blockingFailed.accept("the action " + Text.quote(entry.action.id()) + " failed: " + entry.result);
        }
    }

    /** Fails all that has not ended of the order, or all that the script does. */
    void abandon(String why, boolean instantToo) {
        List.copyOf(entries.values()).stream()
                .filter(entry -> !entry.instant || (instantToo && (running.contains(entry) || due.contains(entry))))
                .forEach(entry -> stop(entry.action, Stage.FAILED, why));
    }

    /** @param mayStart false while nothing new may begin */
    void step(double now, boolean resting, boolean mayStart) {
        for (Entry entry : List.copyOf(running)) {
            if (!entry.ended() && now - entry.startedAt > timeout) {
                stop(entry.action, Stage.FAILED, Text.format("no result came within %.0f s", timeout));
                reportIfFatal(entry);
            }
        }
        while (mayStart && !due.isEmpty() && canStart(due.getFirst().action, resting)) {
            Entry entry = due.removeFirst();
            entry.stage = Stage.RUNNING;
            entry.startedAt = now;
            running.add(entry);
            tell(entry.action, "start");
        }
    }

    private boolean canStart(Action action, boolean resting) {
        return (resting || !action.blocks())
                && (action.blocking() == Action.Blocking.HARD
                        ? running.isEmpty()
                        : running.stream().noneMatch(other -> other.action.blocking() == Action.Blocking.HARD));
    }

    private void tell(Action action, String command) {
        script.accept(Json.object()
                .put("command", command)
                .put("id", action.id())
                .put("type", action.type())
                .put("blocking", action.blocking().name())
                .set("parameters", action.parameters()));
    }

    /** The action for which the robot must stand. */
    Optional<Action> blocker() {
        return Stream.concat(running.stream(), due.stream())
                .map(entry -> entry.action)
                .filter(Action::blocks)
                .findFirst();
    }

    boolean orderHasAny() {
        return Stream.concat(running.stream(), due.stream()).anyMatch(entry -> !entry.instant);
    }

    void write(ArrayNode list) {
        for (Entry entry : entries.values()) {
            ObjectNode out = list.addObject()
                    .put("actionId", entry.action.id())
                    .put("actionType", entry.action.type())
                    .put("actionStatus", entry.stage.name());
            if (!entry.result.isEmpty()) {
                out.put("resultDescription", entry.result);
            }
        }
    }

    /** What {@link #write} gave has been sent, so the oldest ends may go. */
    void shown() {
        entries.values().forEach(entry -> entry.endShown = entry.ended());
        prune(true, KEPT_INSTANT);
        prune(false, KEPT_OF_ORDER);
    }

    private void prune(boolean instant, int kept) {
        List<Entry> ended = entries.values().stream()
                .filter(entry -> entry.endShown && entry.instant == instant)
                .toList();
        ended.subList(0, Math.max(0, ended.size() - kept)).forEach(entry -> remove(entry.action));
    }
}
