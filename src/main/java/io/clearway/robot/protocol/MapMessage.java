package io.clearway.robot.protocol;

import io.clearway.core.geometry.World;
import io.clearway.core.input.Json;
import io.clearway.core.input.WorldFormat;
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
        payload = Json.bytes(WorldFormat.write(world));
        try {
            digest = HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(payload), 0, DIGEST_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** What the robots of a fleet must share. */
    public String digest() {
        return digest;
    }
}
