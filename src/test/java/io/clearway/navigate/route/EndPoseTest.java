package io.clearway.navigate.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class EndPoseTest {
    @Test
    void onlyAFreeHeadingBesideAWallCountsAsLimited() {
        Function<Goal, Boolean> limited = goal -> EndPose.limitsHeading(
                RouteRequest.alone(Fixtures.rover("r"), Fixtures.room(), State.atRest(1, 2, 0), goal), goal);
        assertThat(limited.apply(Goal.at(5.86, 2))).isTrue();
        assertThat(limited.apply(Goal.at(5.7, 2))).isFalse();
        assertThat(limited.apply(new Goal(5.86, 2, 0, Math.PI / 2))).isFalse();
    }
}
