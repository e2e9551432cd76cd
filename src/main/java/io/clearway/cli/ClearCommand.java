package io.clearway.cli;

import io.clearway.input.Failure;
import io.clearway.mqtt.Operator;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "clear", description = "Drop the claim of a dead robot, once you have carried it away.")
final class ClearCommand extends FleetCommand {
    @Parameters(paramLabel = "ROBOT", description = "The robot's id.")
    String id = "";

    @Override
    int run(Operator operator) {
        operator.gather();
        // A broker that was restarted may have forgotten a robot that its peers remember.
        Operator.Name robot = options.site()
                .map(site -> new Operator.Name(site, checkedName("ROBOT", id)))
                .orElseGet(() -> theOne(named(operator, id)));
        if (operator.isOnline(robot) && operator.state(robot).isPresent()) {
            throw new Failure(label(robot) + " is alive, so its claim stands; stop its daemon first");
        }
        operator.forget(robot);
        out().println(label(robot) + ": cleared; other robots may now drive where it stood");
        return Main.DONE;
    }
}
