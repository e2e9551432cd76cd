package io.clearway.app.cli;

import io.clearway.adapter.mqtt.Operator;
import io.clearway.core.input.Failure;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "clear", description = "Drop the claim of a dead robot, once you have carried it away.")
final class ClearCommand extends FleetCommand {
    @Parameters(paramLabel = "ROBOT", description = "The robot's id.")
    String id = "";

    @Option(
            names = "--keep-claim",
            description = "Only declare it switched off: the others go on, and keep clear of where it stands.")
    boolean keepClaim;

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
        if (keepClaim) {
            operator.declareOffline(robot);
        } else {
            operator.forget(robot);
        }
        if (!operator.statusChanged(robot)) {
            throw new Failure("the broker dropped the change; this needs a login that may write " + label(robot)
                    + "'s topics, such as --username operator");
        }
        out().println(label(robot)
                + (keepClaim
                        ? ": declared offline; other robots now go around it"
                        : ": cleared; other robots may now drive where it stood"));
        return Main.DONE;
    }
}
