package io.clearway.adapter.mqtt;

import java.util.ResourceBundle;
import org.eclipse.paho.client.mqttv3.logging.JSR47Logger;
import org.jspecify.annotations.Nullable;

/**
 * Paho's log, turned off. Its own writes a stack trace for every lost connection, which {@link Session} reports in one
 * line, and is set up afresh for each message that is sent. Public because Paho makes it by reflection.
 */
public final class SilentPahoLog extends JSR47Logger {
    @Override
    public void initialise(ResourceBundle catalog, String id, @Nullable String context) {}

    @Override
    public boolean isLoggable(int level) {
        return false;
    }

    @Override
    public void log(
            int level,
            String type,
            String method,
            String key,
            Object @Nullable [] inserts,
            @Nullable Throwable error) {}

    @Override
    public void trace(
            int level,
            String type,
            String method,
            String key,
            Object @Nullable [] inserts,
            @Nullable Throwable error) {}

    @Override
    public void dumpTrace() {}
}
