package io.clearway.robot.vda5050;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Json;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Who a robot is to a master control.
 *
 * @param actions the action types that the user's script does; if empty, it gets every action of an order
 * @param actionTimeout seconds after which an action that the script has not confirmed fails
 */
public record VdaSettings(
        String interfaceName,
        String manufacturer,
        String serial,
        String mapId,
        String version,
        Optional<List<String>> actions,
        double actionTimeout) {

    public String topic(String subject) {
        return String.join("/", interfaceName, "v2", manufacturer, serial, subject);
    }

    /** @param wall Unix seconds */
    ObjectNode header(long headerId, double wall) {
        return Json.object()
                .put("headerId", headerId)
                .put("timestamp", Instant.ofEpochMilli((long) (wall * 1e3)).toString())
                .put("version", version)
                .put("manufacturer", manufacturer)
                .put("serialNumber", serial);
    }
}
