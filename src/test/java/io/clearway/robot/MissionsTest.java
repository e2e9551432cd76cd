package io.clearway.robot;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.core.motion.Goal;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Progress;
import io.clearway.robot.protocol.Places;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissionsTest {
    private final Drill drill = new Drill();

    @AfterEach
    void close() {
        drill.close();
    }

    private List<double[]> untilArrived(String id) {
        return drill.until(() -> drill.has(Event.Type.ARRIVED, id));
    }

    private Progress progress() {
        return drill.status().progress().orElseThrow();
    }

    /** The lowest speed between setting off and the last braking. */
    private static double slowest(List<double[]> states) {
        int[] fast = IntStream.range(0, states.size())
                .filter(i -> states.get(i)[SPEED] > 0.5)
                .toArray();
        return states.subList(fast[0], fast[fast.length - 1]).stream()
                .mapToDouble(state -> state[SPEED])
                .min()
                .orElseThrow();
    }

    @Test
    void lapsPassEveryPointInOrderWithoutAHalt() {
        drill.send(
                "cmd/mission",
                "{'id': 'm', 'repeat': 2, 'steps': [{'x': 4, 'y': 1}, {'x': 4, 'y': 3}, {'x': 1, 'y': 3}, {'x': 1, 'y': 1}]}");
        List<double[]> states = untilArrived("m");
        Iterator<double[]> rest = states.iterator();
        for (int lap = 0; lap < 2; lap++) {
            for (Goal point : List.of(Goal.at(4, 1), Goal.at(4, 3), Goal.at(1, 3), Goal.at(1, 1))) {
                while (point.distanceFrom(rest.next()) > 0.2) {
                    assertThat(rest).as("states after missing %s", point).hasNext();
                }
            }
        }
        assertThat(slowest(states)).isGreaterThan(0.1);
        assertThat(drill.codes()).filteredOn("point_passed"::equals).hasSize(7);
        assertThat(drill.distanceTo(1, 1)).isLessThan(0.04);
    }

    @Test
    void manyPointsInALineAndStepsAppendedOnTheWayCostNoSpeed() {
        String steps = IntStream.rangeClosed(1, 70)
                .mapToObj(i -> "{'x': " + (1 + 0.04 * i) + ", 'y': 1}")
                .collect(Collectors.joining(","));
        drill.send("cmd/mission", "{'id': 'm', 'steps': [" + steps + "]}");
        List<double[]> states = new ArrayList<>(drill.until(() -> drill.truth()[X] > 2.6));
        drill.send("cmd/append", "{'id': 'more', 'steps': [{'x': 5.5, 'y': 1}]}");
        states.addAll(untilArrived("m"));
        assertThat(slowest(states)).isGreaterThan(0.45);
        assertThat(drill.distanceTo(5.5, 1)).isLessThan(0.04);
    }

    @Test
    void aStopLastsItsTimeOrUntilToldAndAPauseHasNoLimit() {
        drill.robot.inbox().missions().name(new Places(Map.of("bar", Goal.at(3, 1))));
        drill.send(
                "cmd/mission",
                "{'id': 'm', 'steps': [{'x': 2, 'y': 1, 'wait': 3}, {'place': 'bar', 'wait': 'resume'}, {'x': 5, 'y': 1}]}");
        drill.run(0.5);
        assertThat(progress().metresLeft()).isCloseTo(5 - drill.truth()[X], within(0.08));
        assertThat(progress().secondsLeft()).isBetween(3 + 4 / 0.6 - 0.5, 12.0);
        drill.until(() -> drill.codes().contains("stop_reached"));
        assertThat(drill.until(() -> drill.truth()[SPEED] > 0.01).size() / 100.0)
                .isBetween(3.0, 3.5);
        drill.run(70);
        assertThat(drill.status().reason()).isEqualTo("waiting at 'bar' for a resume");
        assertThat(drill.distanceTo(3, 1)).isLessThan(0.04);

        drill.send("cmd/resume", "");
        drill.until(() -> drill.truth()[X] > 3.5);
        drill.send("cmd/pause", "");
        drill.run(70);
        assertThat(drill.truth()[X]).isLessThan(3.9);
        assertThat(List.of(progress().paused(), progress().step(), progress().steps()))
                .isEqualTo(List.of(true, 3L, 3L));
        drill.send("cmd/resume", "");
        untilArrived("m");
        assertThat(drill.status().progress()).isEmpty();
    }

    @Test
    void aCancelEndsAPausedMissionAndItsPause() {
        drill.send("cmd/mission", "{'id': 'm', 'repeat': 'forever', 'steps': [{'x': 2, 'y': 1}, {'x': 1, 'y': 2}]}");
        drill.until(
                () -> drill.status().progress().filter(now -> now.lap() == 2).isPresent());
        drill.send("cmd/pause", "");
        drill.send("cmd/cancel", "");
        drill.until(() -> drill.has(Event.Type.CANCELLED, "m"));
        drill.send("cmd/goal", "{'id': 'g', 'x': 1, 'y': 1}");
        untilArrived("g");
    }

    @Test
    void aPointThatCannotBeReachedFailsTheMissionAndIsNamed() {
        drill.send("cmd/mission", "{'id': 'm', 'steps': [{'x': 2, 'y': 1}, {'x': 9, 'y': 1}, {'x': 1, 'y': 1}]}");
        drill.until(() -> drill.has(Event.Type.FAILED, "m"));
        assertThat(drill.status().reason()).contains("(9.00, 1.00)");
        assertThat(drill.codes()).containsOnlyOnce("point_passed");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'steps': []} | at least one step",
                "{'steps': [{'place': 'bar'}]} | knows no places",
                "{'steps': [{'x': 2, 'y': 1, 'wiat': 1}]} | did you mean 'wait'",
                "{'steps': [{'x': 2, 'y': 1, 'wait': -1}]} | out of range",
                "{'steps': [{'x': 2, 'y': 1}], 'repeat': 'forever'} | all in one place"
            })
    void aBadMissionIsRefusedAndTheOneBeforeItGoesOn(String mission, String reason) {
        drill.send("cmd/goal", "{'id': 'g', 'x': 1.3, 'y': 1}");
        drill.send("cmd/mission", mission);
        untilArrived("g");
        assertThat(drill.events)
                .anyMatch(event ->
                        event.type() == Event.Type.REFUSED && event.reason().contains(reason));
    }
}
