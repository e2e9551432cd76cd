package io.clearway.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.mqtt.Reconnector;
import io.clearway.adapter.mqtt.Session;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.robot.protocol.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Serves the page, streams the fleet's messages to it, and publishes its commands. */
public final class Dashboard implements AutoCloseable {
    private static final int USUAL_PORT = 8080;
    private static final int MAX_STREAMS = 32;
    private static final int MAX_COMMAND = 64 * 1024;
    private static final long FRAME_MILLIS = 100;
    /** A browser that takes nothing for this long is dropped, to free its place. It connects again when it wakes. */
    private static final long STALL_NANOS = 20_000_000_000L;

    private static final List<String> SUBJECTS =
            List.of("status", "state", "trajectory", "event", "route", "info", "map", "survey", "sight");
    private static final Pattern ASSET = Pattern.compile("/[a-z]+\\.(html|js|css|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    static {
        // A request that never finishes must not keep a thread for ever.
        System.setProperty("sun.net.httpserver.maxReqTime", "10");
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final Access access;
    private final Optional<String> site;
    private final Bulletin bulletin = new Bulletin();
    private final Reconnector mqtt = new Reconnector();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    /** Each stream's thread, and when its last write ended. */
    private final Map<Thread, Long> streams = new ConcurrentHashMap<>();

    private final HttpServer server;

    /** @param site the one site to show, or else all that the broker has */
    public Dashboard(Broker broker, Optional<String> site, Access access) {
        this.access = access;
        this.site = site;
        server = listen(access);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                handle(exchange);
            }
        });
        bulletin.setConnected(false);
        server.start();
        String prefix = site.map(name -> new Topics(name).prefix()).orElse("clearway/+/");
        mqtt.start(new Reconnector.Handler() {
            @Override
            public Session open() {
                return new Session(
                        broker, Session.Client.visitor(), (topic, payload, retained) -> bulletin.post(topic, payload));
            }

            @Override
            public void opened(Session session) {
                session.subscribe(Stream.concat(
                                SUBJECTS.stream().map(subject -> prefix + "+/" + subject),
                                Stream.of(
                                        prefix + Topics.OBSTACLES + "/#",
                                        prefix + Topics.ALL + "/" + Topics.SLOW_ZONES + "#"))
                        .toList());
                bulletin.setConnected(true);
            }

            @Override
            public void lost(String reason) {
                bulletin.setConnected(false);
            }
        });
    }

    private static HttpServer listen(Access access) {
        try {
            return HttpServer.create(
                    new InetSocketAddress(access.address(), access.port().orElse(USUAL_PORT)), 0);
        } catch (IOException e) {
            if (access.port().isEmpty()) {
                return listen(new Access(access.address(), Optional.of(0), access.token(), access.hostNames()));
            }
            throw new Failure(
                    "cannot listen on " + access.address().getHostAddress() + " port "
                            + access.port().get() + ": " + e.getMessage() + "; choose another with --port",
                    e);
        }
    }

    public String url() {
        String host = access.address().getHostAddress();
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort() + "/";
    }

    private void handle(HttpExchange exchange) throws IOException {
        exchange.getResponseHeaders()
                .add(
                        "Content-Security-Policy",
                        "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'");
        exchange.getResponseHeaders().add("X-Content-Type-Options", "nosniff");
        exchange.getResponseHeaders().add("Cache-Control", "no-store");
        String path = exchange.getRequestURI().getPath();
        boolean command = path.equals("/command");
        if (!access.knowsHost(exchange.getRequestHeaders())) {
            reply(exchange, 403, "unknown host name; use the address, or start the dashboard with --allow-host");
        } else if (!exchange.getRequestMethod().equals(command ? "POST" : "GET")) {
            reply(exchange, 405, "wrong method");
        } else if (!command && !path.equals("/stream")) {
            serveAsset(exchange, path.equals("/") ? "/index.html" : path);
        } else if (!Access.isSameOrigin(exchange.getRequestHeaders())) {
            reply(exchange, 403, "requests from other sites are refused");
        } else if (!access.hasToken(exchange.getRequestHeaders())) {
            reply(exchange, 401, "a token is needed");
        } else if (command) {
            command(exchange);
        } else {
            stream(exchange);
        }
    }

    private static void serveAsset(HttpExchange exchange, String path) throws IOException {
        Matcher asset = ASSET.matcher(path);
        try (InputStream in = asset.matches() ? Dashboard.class.getResourceAsStream("/web" + path) : null) {
            if (in == null) {
                reply(exchange, 404, "no such page");
            } else {
                reply(exchange, 200, TYPES.getOrDefault(asset.group(1), "text/plain"), in.readAllBytes());
            }
        }
    }

    private void command(HttpExchange exchange) throws IOException {
        // No other site can send this type without asking first, and nobody answers that question.
        if (!String.valueOf(exchange.getRequestHeaders().getFirst("Content-Type"))
                .startsWith("application/json")) {
            reply(exchange, 415, "send application/json");
            return;
        }
        try {
            Commands.Message message = Commands.read(exchange.getRequestBody().readNBytes(MAX_COMMAND), site);
            mqtt.current()
                    .orElseThrow(() -> new Failure("no connection to the broker"))
                    .deliver(message.topic(), message.payload(), message.delivery());
            reply(exchange, 200, "sent");
        } catch (BadInput | Failure e) {
            reply(exchange, e instanceof BadInput ? 400 : 503, String.valueOf(e.getMessage()));
        }
    }

    /** One line of JSON for each frame: a list of [topic, payload, age in milliseconds]. */
    private void stream(HttpExchange exchange) throws IOException {
        // Interrupting a thread that is blocked on a channel closes that channel.
        streams.forEach((thread, wroteAt) -> {
            if (System.nanoTime() - wroteAt > STALL_NANOS) {
                thread.interrupt();
            }
        });
        if (streams.size() >= MAX_STREAMS) {
            reply(exchange, 503, "too many browsers are connected");
            return;
        }
        exchange.getResponseHeaders().add("Content-Type", "application/x-ndjson");
        exchange.sendResponseHeaders(200, 0);
        OutputStream out = exchange.getResponseBody();
        try {
            for (long seen = 0; ; Thread.sleep(FRAME_MILLIS)) {
                streams.put(Thread.currentThread(), System.nanoTime());
                String separator = "[";
                out.write('[');
                for (Bulletin.Item item : bulletin.since(seen)) {
                    out.write(separator.getBytes(UTF_8));
                    out.write(item.head());
                    out.write(',');
                    out.write(item.payload());
                    out.write(("," + (System.nanoTime() - item.arrivedNanos()) / 1_000_000 + "]").getBytes(UTF_8));
                    separator = ",[";
                    seen = item.number();
                }
                out.write("]\n".getBytes(UTF_8));
                out.flush();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            streams.remove(Thread.currentThread());
        }
    }

    private static void reply(HttpExchange exchange, int status, String text) throws IOException {
        reply(exchange, status, "text/plain", text.getBytes(UTF_8));
    }

    private static void reply(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        exchange.getResponseHeaders().add("Content-Type", type + "; charset=utf-8");
        boolean headOnly = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, headOnly ? -1 : body.length);
        exchange.getResponseBody().write(body, 0, headOnly ? 0 : body.length);
    }

    @Override
    public void close() {
        mqtt.close();
        server.stop(0);
        threads.shutdownNow();
    }
}
