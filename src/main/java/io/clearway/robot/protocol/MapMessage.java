package io.clearway.robot.protocol;

import io.clearway.core.geometry.World;
import io.clearway.core.input.Json;
import io.clearway.core.input.WorldFormat;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A robot's static world as it is published. */
public final class MapMessage {
    /** Bytes of the hash that are kept: enough to tell maps apart, and short enough for every fleet message. */
    private static final int DIGEST_BYTES = 6;

    final byte[] payload;
    private final String digest;

    public MapMessage(World world) {
        this(world, "");
    }

    /** For a robot that maps on its own. Its frame is no other's, not even that of its own last run. */
    public static MapMessage ofOwnFrame(World world, String robot, long session) {
        return new MapMessage(world, robot + "/" + session);
    }

    private MapMessage(World world, String frame) {
        payload = Json.bytes(WorldFormat.write(world));
        try {
            MessageDigest hash = MessageDigest.getInstance("SHA-256");
            hash.update(frame.getBytes(StandardCharsets.UTF_8));
            digest = HexFormat.of().formatHex(hash.digest(payload), 0, DIGEST_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** What the robots of a fleet must share. */
    public String digest() {
        return digest;
    }
}
