package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.robot.protocol.Link;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The real client against a socket that plays a broker laxer than Mosquitto. */
class SessionTest {
    private static final int PATIENCE = 30;
    private static final byte[] CONNACK = {0x20, 2, 0, 0};

    private final BlockingQueue<String> topics = new LinkedBlockingQueue<>();
    private final Socket wire;
    private final String connect;
    private final Session session;

    SessionTest() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Broker broker = Broker.at("127.0.0.1:" + server.getLocalPort()).with(Optional.empty(), "🙂", "🔑");
            Session.Client client = Session.Client.visitor().leaving(new Session.Will("🤖/status", "é", true));
            CompletableFuture<Session> opening = CompletableFuture.supplyAsync(
                    () -> new Session(broker, client, (topic, payload, retained) -> topics.add(topic)));
            wire = server.accept();
            wire.setSoTimeout(1000 * PATIENCE);
            connect = nextPacket();
            wire.getOutputStream().write(CONNACK);
            session = opening.get(PATIENCE, SECONDS);
        }
    }

    @AfterEach
    void hangUp() throws IOException {
        wire.close();
        session.close();
    }

    /** The body of the client's next short packet other than a ping, with one character for each byte. */
    private String nextPacket() throws IOException {
        DataInputStream in = new DataInputStream(wire.getInputStream());
        in.readByte();
        String body = new String(in.readNBytes(in.readByte()), ISO_8859_1);
        return body.isEmpty() ? nextPacket() : body;
    }

    private static String field(byte[] bytes) {
        return "\0" + (char) bytes.length + new String(bytes, ISO_8859_1);
    }

    private static String field(String text) {
        return field(text.getBytes(UTF_8));
    }

    @Test
    void theWillTheLoginAndFiltersReachTheBrokerAsTheyWereWritten() throws IOException {
        assertThat(connect).endsWith(field("🤖/status") + field("é") + field("🙂") + field("🔑"));
        session.subscribe(List.of("🏠/#", "a/+"), () -> {});
        assertThat(nextPacket()).endsWith(field("🏠/#") + "\1" + field("a/+") + "\1");
    }

    @Test
    void anyTopicArrivesDistinctAndGoesBackAsTheSameBytes() throws Exception {
        // An emoji, NUL, C0, DEL, C1, two non-characters, U+FFFD, a mask's own letter, and five that are not UTF-8.
        List<String> odd =
                List.of("f09f9aaa 00 01 7f c285 efb790 efbfbf efbfbd c480 ff fe c080 edb280 f09f".split(" ", -1));
        Set<String> heard = new HashSet<>();
        for (String hex : odd) {
            byte[] bytes = HexFormat.of().parseHex("612f" + hex);
            wire.getOutputStream().write(PacketTarget.publish(bytes, "{}"));
            String topic = requireNonNull(topics.poll(PATIENCE, SECONDS), hex);
            heard.add(topic);
            session.publish(topic, new byte[] {'!'}, Link.Delivery.FLEETING);
            assertThat(nextPacket()).as(hex).isEqualTo(field(bytes) + "!");
        }
        assertThat(heard).hasSameSizeAs(odd).contains("a/🚪", "a/\0", "a/Ā");
    }

    @Test
    void aPacketThatKillsTheClientsThreadEndsTheConnection() throws Exception {
        // There is no QoS 3, and Paho throws an unchecked exception over it.
        wire.getOutputStream().write(new byte[] {0x36, 5, 0, 1, 'a', 0, 1});
        assertThat(session.loss().get(PATIENCE, SECONDS)).startsWith("the MQTT client failed");
    }
}
