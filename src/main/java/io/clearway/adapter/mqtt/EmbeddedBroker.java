package io.clearway.adapter.mqtt;

import io.clearway.core.input.Failure;
import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/** Moquette, for the demo only: on loopback, in memory, and reporting to nobody. A fleet runs on Mosquitto. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final int USUAL_PORT = 1883;

    static {
        // Java 24 and later warn at length about Netty's use of Unsafe.
        System.setProperty("io.netty.noUnsafe", "true");
    }

    private final Server server = new Server();
    private final int port;

    /** Listens on the usual port if that is free, and on any other if not. */
    public EmbeddedBroker() {
        // Moquette can report port 0 for a while after it has chosen one itself.
        port = freePort(USUAL_PORT)
                .or(() -> freePort(0))
                .orElseThrow(() -> new Failure("no port is free for the embedded broker"));
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "host",
                "127.0.0.1",
                "port",
                Integer.toString(port),
                "allow_anonymous",
                "true",
                "telemetry_enabled",
                "false",
                "persistence_enabled",
                "false",
                "buffer_flush_millis",
                "0",
                "netty.mqtt.message_size",
                Integer.toString(32 << 20),
                "session_queue_size",
                "16384"));
        try {
            server.startServer(new MemoryConfig(settings));
        } catch (IOException | RuntimeException e) {
            throw new Failure("cannot start the embedded broker: " + e.getMessage(), e);
        }
    }

    private static Optional<Integer> freePort(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return Optional.of(socket.getLocalPort());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    public Broker address() {
        return Broker.at("tcp://127.0.0.1:" + port);
    }

    @Override
    public void close() {
        server.stopServer();
    }
}
