package io.clearway.robot.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Json;
import io.clearway.core.input.WorldFormat;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.Zones;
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

    private MapMessage(byte[] payload, String digest) {
        this.payload = payload;
        this.digest = digest;
    }

    /** This map with a robot's zones, for dashboards. They are no part of the digest, since each robot may have its own. */
    public MapMessage with(RobotSetup setup) {
        Zones zones = setup.zones();
        if (zones.equals(Zones.NONE)) {
            return this;
        }
        ObjectNode json = WorldFormat.write(setup.world());
        WorldFormat.addZones(
                json, zones.keepOut(), zones.slowFor(setup.spec().limits().speed()));
        return new MapMessage(Json.bytes(json), digest);
    }

    /** What the robots of a fleet must share. */
    public String digest() {
        return digest;
    }
}
