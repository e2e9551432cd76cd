package io.clearway.robot.vda5050;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;

/** Reads messages on the network's threads, and keeps them for the supervisor's. A flood is dropped, but never a stop. */
final class Intake {
    /** Messages of one kind that may wait for the supervisor. */
    private static final int MAX_WAITING = 64;
    /** Bytes in the script's answer. */
    private static final int MAX_RESULT = 4096;

    private static final List<String> STOPS = List.of("startPause", "cancelOrder");

    sealed interface Item {}

    record Ordered(Order order) implements Item {}

    record Instant(List<Action> actions) implements Item {}

    record Result(String actionId, boolean finished, String description) implements Item {}

    record Refusal(Problem problem) implements Item {}

    private final VdaSettings settings;
    private final Requests requests;
    private final BlockingQueue<Item> waiting = new ArrayBlockingQueue<>(3 * MAX_WAITING);
    /** The newest stop of each type that found no room. */
    private final Map<String, Action> lateStops = new ConcurrentHashMap<>();

    private volatile boolean flooded;

    Intake(VdaSettings settings, Requests requests) {
        this.settings = settings;
        this.requests = requests;
    }

    void fromMaster(String topic, byte[] payload, boolean retained) {
        if (payload.length == 0) {
            return;
        }
        try {
            if (retained) {
                throw new Requests.Refused(Problem.warning(
                        Problem.VALIDATION, "a retained message may be old, and is not obeyed; clear " + topic));
            }
            if (topic.equals(settings.topic("order"))) {
                offer(new Ordered(requests.order(payload)), 2 * MAX_WAITING);
            } else {
                offerInstant(requests.instantActions(payload));
            }
        } catch (Requests.Refused refused) {
            offer(new Refusal(refused.problem), 2 * MAX_WAITING);
        }
    }

    private void offerInstant(List<Action> actions) {
        if (!offer(new Instant(actions), 0)) {
            actions.stream()
                    .filter(action -> STOPS.contains(action.type()))
                    .forEach(stop -> lateStops.put(stop.type(), stop));
        }
    }

    void fromScript(byte[] payload, boolean retained) {
        if (retained || payload.length > MAX_RESULT) {
            throw new BadInput("a result must not be retained, nor larger than " + MAX_RESULT + " bytes");
        }
        Field message = Json.parse(payload).allow("id", "status", "result");
        String id = message.get("id").text();
        boolean finished =
                message.get("status").oneOf(List.of("finished", "failed")).equals("finished");
        offer(new Result(id, finished, message.find("result").map(Field::text).orElse("")), MAX_WAITING);
    }

    /** @param spare the room that it must leave for more urgent kinds */
    private boolean offer(Item item, int spare) {
        if (waiting.remainingCapacity() > spare && waiting.offer(item)) {
            return true;
        }
        flooded = true;
        return false;
    }

    /** What is waiting now, in order. */
    List<Item> drain() {
        // Stops are taken out first, so that all that came before them is in the queue, and cannot undo them later.
        List<Action> stops = STOPS.stream()
                .flatMap(type -> Optional.ofNullable(lateStops.remove(type)).stream())
                .toList();
        List<Item> items = new ArrayList<>();
        waiting.drainTo(items);
        items.add(new Instant(stops));
        if (flooded) {
            flooded = false;
            items.add(new Refusal(Problem.warning(Problem.VALIDATION, "too many messages; some were dropped")));
        }
        return items;
    }
}
