package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.fuzz.Target;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttWireMessage;

/** A broker's bytes, for the fuzzer. Whatever topic gets through must be one that Paho's own decoder takes. */
public final class PacketTarget {
    private static final int LIMIT = 4096;

    private PacketTarget() {}

    public static Target create() {
        return new Target(
                "mqtt-packets",
                List.of(publish("a/b".getBytes(UTF_8), "{}"), publish("🚪 é".getBytes(UTF_8), "x".repeat(20))),
                IOException.class,
                PacketTarget::parse);
    }

    /** A PUBLISH at QoS 0, of under 128 bytes. */
    static byte[] publish(byte[] topic, String payload) {
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        packet.writeBytes(new byte[] {0x30, (byte) (2 + topic.length + payload.length()), 0, (byte) topic.length});
        packet.writeBytes(topic);
        packet.writeBytes(payload.getBytes(UTF_8));
        return packet.toByteArray();
    }

    private static void parse(byte[] input) throws IOException, MqttException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(input));
        while (in.available() > 0) {
            ByteBuffer packet = Packet.read(in, LIMIT).masked().encoded();
            if ((packet.get() & 0xF0) == 0x30) {
                while (packet.get(packet.position()) < 0) {
                    packet.get();
                }
                Masks.reveal(MqttWireMessage.decodeUTF8(new DataInputStream(new ByteArrayInputStream(
                        packet.array(), packet.arrayOffset() + packet.position() + 1, packet.remaining() - 1))));
            }
        }
    }
}
