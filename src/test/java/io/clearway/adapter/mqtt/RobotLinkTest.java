package io.clearway.adapter.mqtt;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.StandingStill;
import io.clearway.Workbench;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.core.motion.RobotSpec;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.Topics;
import io.clearway.robot.setup.SetupBuilder;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;

class RobotLinkTest {
    private static final int PATIENCE = 30;

    @Test
    void theEchoOfItsOwnOnlineIsNotTakenForAnEarlierRun() throws Exception {
        Topics topics = new Topics("s");
        BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        RobotSpec spec = Fixtures.rover("r");
        Workbench bench = new Workbench(
                new SetupBuilder(spec, Fixtures.room(), Disturbance.NONE.driveOf(spec)).build(), new StandingStill());
        try (EmbeddedBroker broker = new EmbeddedBroker();
                RobotLink link = new RobotLink(broker.address(), topics, "r")) {
            link.start(bench.robot, new SystemClock(), (topic, payload, retained) -> heard.add(topic), () -> {});
            link.firstAttempt().get(PATIENCE, SECONDS);
            // The broker has taken the status by now, so this comes after its echo.
            link.publish(topics.of("r", "cmd/cancel"), new byte[1], Link.Delivery.SURE);
            assertThat(heard.poll(PATIENCE, SECONDS)).isEqualTo(topics.of("r", "cmd/cancel"));
        } finally {
            bench.robot.close();
        }
    }
}
