package io.clearway.app.cli;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.app.config.TextFile;
import io.clearway.app.dashboard.Access;
import io.clearway.app.dashboard.Dashboard;
import io.clearway.core.input.Text;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(name = "dashboard", description = "Serve a web page that shows and commands a fleet.")
final class DashboardCommand extends Subcommand {
    @Mixin
    BrokerOptions options = new BrokerOptions();

    @Option(names = "--port", paramLabel = "N", description = "The port (default: 8080, or a free one).")
    @Nullable
    Integer port;

    @Option(
            names = "--listen",
            paramLabel = "ADDRESS",
            description = "The address (default: loopback). Any other needs a token.")
    InetAddress address = InetAddress.getLoopbackAddress();

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "A file that holds the token; or set CLEARWAY_DASHBOARD_TOKEN.")
    @Nullable
    Path tokenFile;

    @Option(
            names = "--allow-host",
            paramLabel = "NAME",
            description = "A host name under which browsers may reach it. Addresses always work.")
    Set<String> hostNames = new HashSet<>();

    @Override
    public Integer call() {
        String token = tokenFile == null
                ? Objects.requireNonNullElse(System.getenv(Access.TOKEN_VARIABLE), "")
                : TextFile.read(tokenFile).strip();
        Access access = new Access(address, Optional.ofNullable(port), token, hostNames);
        Broker broker = options.broker();
        Optional<String> site = options.site();
        try (Interruption interruption = new Interruption();
                Dashboard dashboard = new Dashboard(broker, site, access)) {
            err().println("Showing "
                    + site.map(name -> "site " + Text.quote(name)).orElse("every site") + " on " + broker
                    + (broker.username().isEmpty() ? "" : ", as user " + Text.quote(broker.username())));
            out().println("Dashboard: " + dashboard.url());
            interruption.requested().join();
            return interruption.exitWith(Main.DONE);
        }
    }
}
