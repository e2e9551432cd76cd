package io.clearway.adapter.mqtt;

import io.clearway.core.input.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** Where a broker is, and how to get in. The password never appears in its text form. */
public record Broker(
        String host, int port, boolean secure, Optional<SSLContext> tls, String username, String password) {
    public static final String PASSWORD_VARIABLE = "CLEARWAY_MQTT_PASSWORD";
    public static final String LOCAL = "tcp://127.0.0.1:1883";

    /** Takes tcp://, mqtt://, ssl://, tls:// and mqtts:// addresses, and a bare host with or without a port. */
    public static Broker at(String url) {
        if (url.contains("@")) {
            throw new IllegalArgumentException(
                    "keep the user name and the password out of the broker's address, where logs would show them");
        }
        try {
            URI uri = new URI(url.contains("://") ? url : "tcp://" + url);
            String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
            boolean secure = List.of("ssl", "tls", "mqtts").contains(scheme);
            if (uri.getHost() != null
                    && uri.getPort() != 0
                    && uri.getPort() <= 65535
                    && (secure || List.of("tcp", "mqtt").contains(scheme))) {
                return new Broker(
                        uri.getHost(),
                        uri.getPort() > 0 ? uri.getPort() : secure ? 8883 : 1883,
                        secure,
                        Optional.empty(),
                        "",
                        "");
            }
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(remedy(url), e);
        }
        throw new IllegalArgumentException(remedy(url));
    }

    private static String remedy(String url) {
        return Text.quote(url) + " is not a broker's address; write tcp://HOST:1883 or ssl://HOST:8883";
    }

    public Broker with(Optional<SSLContext> certificates, String user, String secret) {
        if (certificates.isPresent() && !secure) {
            throw new IllegalArgumentException(
                    "certificates are given, but " + this + " would not use them; write ssl://" + host + ":8883");
        }
        return new Broker(host, port, secure, certificates, user, secret);
    }

    @Override
    public String toString() {
        return (secure ? "ssl://" : "tcp://") + host + ":" + port;
    }
}
