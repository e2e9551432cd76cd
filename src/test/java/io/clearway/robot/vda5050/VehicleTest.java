package io.clearway.robot.vda5050;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.robot.Drill;
import io.clearway.robot.mission.Cause;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Observer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What takes too long in real time. The system tests put the robot under a real master control. */
class VehicleTest {
    static final VdaSettings SETTINGS = new VdaSettings("uagv", "acme", "r", "map", "2.0.0", Optional.empty(), 100);
    private static final String LIFT = "{'actionId': 'up', 'actionType': 'lift', 'blockingType': 'HARD'}";
    private static final String BEEP = "{'actionId': 'hi', 'actionType': 'beep', 'blockingType': 'NONE'}";

    private final Drill drill = new Drill();
    private final Map<String, JsonNode> latest = new HashMap<>();
    private final List<String> asked = new ArrayList<>();
    private final Vehicle vehicle = Vehicle.of(
            drill.robot,
            SETTINGS,
            drill.simulation.clock(),
            (topic, payload, delivery) -> latest.put(topic, Json.tree(payload)),
            request -> asked.add(Json.tree(request).path("command").asText() + " "
                    + Json.tree(request).path("id").asText()));

    VehicleTest() {
        vehicle.setConnected(true);
        drill.run(0.2);
    }

    @AfterEach
    void close() {
        drill.close();
    }

    /** From (1, 1) by B at (3, 1) to C at (5, 1). */
    static String order(String actionsAtB, String secondEdge) {
        String node =
                "{'nodeId': '%s', 'sequenceId': %d, 'released': true, 'actions': [%s], 'nodePosition': {'x': %d, 'y': 1, 'mapId': 'map'}}";
        String edge =
                "{'edgeId': '%s%s', 'startNodeId': '%1$s', 'endNodeId': '%2$s', 'sequenceId': %d, 'released': true, %s}";
        return Text.format(
                "{'orderId': 'o', 'orderUpdateId': 0, 'nodes': [%s, %s, %s], 'edges': [%s, %s]}",
                Text.format(node, "A", 0, "", 1),
                Text.format(node, "B", 2, actionsAtB, 3),
                Text.format(node, "C", 4, "", 5),
                Text.format(edge, "A", "B", 1, "'actions': []"),
                Text.format(edge, "B", "C", 3, secondEdge));
    }

    private void send(String subject, String message) {
        vehicle.receive(SETTINGS.topic(subject), Drill.json(message), false);
        drill.run(0.3);
    }

    private static String instant(String type, String id) {
        return "{'actions': [{'actionId': '" + id + "', 'actionType': '" + type + "', 'blockingType': 'NONE'}]}";
    }

    private void instant(String type) {
        send("instantActions", instant(type, type));
    }

    private JsonNode state() {
        return requireNonNull(latest.get(SETTINGS.topic("state")));
    }

    private List<String> errors() {
        return state().findValuesAsText("errorType");
    }

    private List<double[]> untilAtC() {
        return drill.until(() -> state().path("lastNodeId").asText().equals("C"));
    }

    @Test
    void anEdgeHasItsSpeedAndItsActionFromItsFirstNodeToItsLast() {
        send("order", order("", "'maxSpeed': 0.2, 'actions': [" + BEEP + "]"));
        List<double[]> before = drill.until(() -> drill.truth()[X] > 2.8);
        assertThat(asked).isEmpty();
        assertThat(before).anyMatch(state -> state[SPEED] > 0.55);
        assertThat(untilAtC()).allMatch(state -> state[X] < 3 || state[SPEED] <= 0.2);
        assertThat(asked).containsExactly("start hi", "stop hi");
        assertThat(drill.robot.supervisor().speedRules().caps().isNone()).isTrue();
    }

    @Test
    void anOrderOutlastsALongActionALongPauseAndALongOutage() {
        send("order", order(LIFT + "," + BEEP, "'actions': []"));
        drill.run(70);
        assertThat(asked).containsExactly("start up");
        assertThat(drill.distanceTo(3, 1)).isLessThan(0.04);
        drill.send("action_result", "{'id': 'up', 'status': 'finished'}");
        drill.until(() -> drill.truth()[X] > 3.3);
        assertThat(asked).containsExactly("start up", "start hi");

        instant("startPause");
        drill.run(70);
        instant("stopPause");
        vehicle.setConnected(false);
        drill.run(70);
        assertThat(drill.truth()[X]).isLessThan(3.8);
        vehicle.setConnected(true);
        untilAtC();
        assertThat(errors()).isEmpty();
    }

    @Test
    void aBlockingActionWithNoResultInterruptsTheOrder() {
        send("order", order(LIFT, "'actions': []"));
        drill.run(110);
        assertThat(asked).containsExactly("start up", "stop up");
        assertThat(errors()).containsExactly("orderInterrupted");
        assertThat(drill.distanceTo(3, 1)).isLessThan(0.04);
    }

    @Test
    void anEmergencyStopInterruptsAnOrderAndAResetDoesNotResumeIt() {
        send("order", order("", "'actions': []"));
        drill.run(1);
        drill.send("cmd/estop", "");
        drill.run(1);
        assertThat(state().at("/safetyState/eStop").asText()).isEqualTo("REMOTE");
        drill.send("cmd/reset", "");
        drill.run(5);
        assertThat(drill.truth()[X]).isLessThan(2);
        assertThat(errors()).containsExactly("orderInterrupted");
        instant("cancelOrder");
        assertThat(errors()).isEmpty();
        assertThat(state().path("nodeStates")).isEmpty();
    }

    @Test
    void aCancelThatComesInTheStepThatTakesAnOrderStopsIt() {
        // The notice of this pause is told after the mail has been counted, and before the order is taken.
        drill.send("cmd/pause", "");
        drill.robot.supervisor().addObserver(Observer.ofEvents(event -> {
            if (event.type() == Event.Type.NOTICE && event.why().code() == Cause.NO_GOAL) {
                drill.send("cmd/cancel", "");
            }
        }));
        send("order", order("", "'actions': []"));
        drill.run(2);
        assertThat(errors()).containsExactly("orderInterrupted");
        assertThat(drill.distanceTo(1, 1)).isLessThan(0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"startPause", "cancelOrder"})
    void aStopIsHeardAtTheEndOfAFlood(String type) {
        send("order", order("", "'actions': []"));
        drill.run(1);
        for (int i = 0; i < 500; i++) {
            vehicle.receive(SETTINGS.topic("instantActions"), Drill.json(instant("stopPause", "go" + i)), false);
        }
        instant(type);
        drill.run(5);
        assertThat(drill.truth()[X]).isLessThan(2);
        assertThat(errors()).containsExactly("validationError");
    }

    @Test
    void aPauseAtTheRobotIsHeardAtTheEndOfAFlood() {
        send("order", order("", "'actions': []"));
        drill.run(1);
        for (int i = 0; i < 500; i++) {
            drill.send("cmd/save_map", "");
        }
        drill.send("cmd/pause", "");
        drill.run(5);
        assertThat(drill.truth()[X]).isLessThan(2);
        assertThat(state().path("paused").asBoolean()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPauseAtTheHorizonHoldsTheNextUpdate(boolean endedByMaster) {
        pauseBeforeC();
        assertThat(state().path("paused").asBoolean()).isTrue();
        ObjectNode update = (ObjectNode) Json.tree(Drill.json(order("", "'actions': []")));
        update.put("orderUpdateId", 1).withArray("nodes").remove(0);
        update.withArray("edges").remove(0);
        send("order", update.toString());
        drill.run(5);
        assertThat(state().path("orderUpdateId").asInt()).isEqualTo(1);
        assertThat(drill.distanceTo(3, 1)).isLessThan(0.04);
        if (endedByMaster) {
            instant("stopPause");
        } else {
            drill.send("cmd/resume", "");
        }
        untilAtC();
        assertThat(state().path("paused").asBoolean()).isFalse();
    }

    @Test
    void aPauseAtTheHorizonEndsWithItsOrder() {
        pauseBeforeC();
        instant("cancelOrder");
        assertThat(state().path("paused").asBoolean()).isFalse();
        drill.send("cmd/goal", "{'id': 'home', 'x': 1, 'y': 1}");
        drill.until(() -> drill.has(Event.Type.ARRIVED, "home"));
    }

    private void pauseBeforeC() {
        send("order", order("", "'actions': []").replaceAll("([34], 'released': )true", "$1false"));
        drill.until(() -> state().path("lastNodeId").asText().equals("B"));
        drill.run(1);
        drill.send("cmd/pause", "");
        drill.run(0.3);
    }

    @Test
    void whoeverCameFirstIsInCommand() {
        drill.send("cmd/mission", "{'id': 'm', 'steps': [{'x': 1, 'y': 1, 'wait': 'resume'}]}");
        drill.run(0.3);
        send("order", order("", "'actions': []"));
        assertThat(state().path("operatingMode").asText()).isEqualTo("MANUAL");
        assertThat(errors()).containsExactly("orderError");

        drill.send("cmd/resume", "");
        drill.run(0.3);
        send("order", order("", "'actions': []"));
        drill.send("cmd/goal", "{'id': 'g', 'x': 1, 'y': 3}");
        drill.run(1);
        assertThat(drill.codes()).contains("under_orders");
        assertThat(errors()).isEmpty();

        drill.send("cmd/cancel", "");
        drill.run(0.3);
        assertThat(errors()).containsExactly("orderInterrupted");
        drill.send("cmd/goal", "{'id': 'home', 'x': 1, 'y': 1}");
        drill.until(() -> drill.has(Event.Type.ARRIVED, "home"));
    }
}
