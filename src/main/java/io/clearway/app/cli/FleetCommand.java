package io.clearway.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.clearway.adapter.mqtt.Operator;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.robot.protocol.Topics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import picocli.CommandLine.Mixin;

/** A command that talks to running robots through their broker. */
abstract class FleetCommand extends Subcommand {
    static final double ANSWER_SECONDS = 3;

    @Mixin
    BrokerOptions options = new BrokerOptions();

    abstract int run(Operator operator) throws InterruptedException;

    /** Refuses bad arguments before the broker is asked. */
    void checkArguments() {}

    @Override
    public final Integer call() throws InterruptedException {
        checkArguments();
        try (Operator operator = new Operator(options.broker(), options.site())) {
            return run(operator);
        }
    }

    /** The robots with this id, or every robot for "all". */
    final List<Operator.Name> named(Operator operator, String id) {
        Set<Operator.Name> known = operator.robots().keySet();
        List<Operator.Name> found = known.stream()
                .filter(name -> id.equals(Topics.ALL) || name.robot().equals(id))
                .toList();
        if (found.isEmpty()) {
            throw new Failure(
                    known.isEmpty()
                            ? "no robot has been seen "
                                    + options.site()
                                            .map(site -> "at site " + Text.quote(site))
                                            .orElse("on this broker") + "; is the daemon running?"
                            : "no robot is called " + Text.quote(id) + "; the broker knows "
                                    + known.stream()
                                            .map(name -> Text.quote(name.robot()))
                                            .collect(Collectors.joining(", ")));
        }
        return found;
    }

    static Operator.Name theOne(List<Operator.Name> found) {
        if (found.size() > 1) {
            throw new BadInput("that could be any of "
                    + found.stream().map(FleetCommand::label).collect(Collectors.joining(", "))
                    + "; name one robot, and its site with --site");
        }
        return found.get(0);
    }

    static String label(Operator.Name name) {
        return Text.oneLine(name.site() + "/" + name.robot());
    }

    /** Waits for each robot's state to pass a test, prints how each stands, and returns the exit code. */
    final int confirm(Operator operator, List<Operator.Name> robots, Predicate<JsonNode> done) {
        new SystemClock()
                .await(
                        () -> robots.stream()
                                .allMatch(name -> !operator.isOnline(name)
                                        || operator.state(name).filter(done).isPresent()),
                        ANSWER_SECONDS);
        boolean all = true;
        for (Operator.Name name : robots) {
            Optional<JsonNode> state = operator.state(name).filter(any -> operator.isOnline(name));
            all &= state.filter(done).isPresent();
            out().println(label(name) + ": "
                    + state.map(StatusCommand::modeAndReason)
                            .orElse(operator.isOnline(name) ? "no answer" : "offline, so it did not get the command"));
        }
        if (!all) {
            err().println(
                            "clearway: not every robot obeyed. If one gives no reason, the broker may not let this user command it.");
        }
        return all ? Main.DONE : Main.FAILED;
    }
}
