package io.clearway.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import io.clearway.core.input.BadInput;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Who may use the dashboard.
 *
 * @param port empty for 8080, or a free one if that is taken
 * @param token required of every request for data or a command, unless it is empty
 * @param hostNames names, other than addresses and localhost, under which browsers may reach it
 */
public record Access(InetAddress address, Optional<Integer> port, String token, Set<String> hostNames) {
    public static final String TOKEN_VARIABLE = "CLEARWAY_DASHBOARD_TOKEN";
    private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._~+/=-]{16,200}");
    private static final Pattern ADDRESS = Pattern.compile("localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

    public Access {
        if (port.filter(number -> number < 0 || number > 65535).isPresent()) {
            throw new BadInput("--port takes 0 to 65535");
        }
        if ((!token.isEmpty() || !address.isLoopbackAddress())
                && !TOKEN.matcher(token).matches()) {
            throw new BadInput((token.isEmpty()
                            ? "whoever reaches the dashboard can drive the robots, so off loopback it needs a token"
                            : "that token is too weak or has odd characters")
                    + "; make one with 'openssl rand -hex 16', and give it in --token-file or " + TOKEN_VARIABLE);
        }
        hostNames =
                hostNames.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toUnmodifiableSet());
    }

    public static Access loopback(Optional<Integer> port) {
        return new Access(InetAddress.getLoopbackAddress(), port, "", Set.of());
    }

    /** A name that nobody listed may be another site's, pointed at this machine. An address cannot be. */
    boolean knowsHost(Headers request) {
        String name = String.valueOf(request.getFirst("Host"))
                .toLowerCase(Locale.ROOT)
                .replaceFirst(":\\d+$", "");
        return ADDRESS.matcher(name).matches() || hostNames.contains(name);
    }

    /** Browsers name the page behind a request; programs name none. */
    static boolean isSameOrigin(Headers request) {
        String origin = request.getFirst("Origin");
        return origin == null || origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getFirst("Host"));
    }

    boolean hasToken(Headers request) {
        return token.isEmpty()
                || MessageDigest.isEqual(
                        ("Bearer " + token).getBytes(UTF_8),
                        String.valueOf(request.getFirst("Authorization")).getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return "Access to " + address.getHostAddress();
    }
}
