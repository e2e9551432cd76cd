package io.clearway.adapter.mqtt;

import io.clearway.core.input.Failure;
import org.eclipse.paho.client.mqttv3.MqttException;

/** Puts Paho's errors in words that say what to do. */
final class Troubles {
    private Troubles() {}

    static Failure failure(Broker broker, MqttException e) {
        boolean hungUp = e.getReasonCode() == MqttException.REASON_CODE_CONNECTION_LOST && !broker.secure();
        return new Failure(broker + ": " + explain(e) + (hungUp ? "; if this port is for TLS, write ssl://" : ""), e);
    }

    static String explain(Throwable error) {
        int code = error instanceof MqttException mqtt ? mqtt.getReasonCode() : 0;
        Throwable cause = error.getCause() == null ? error : error.getCause();
        if (code == MqttException.REASON_CODE_NOT_AUTHORIZED
                || code == MqttException.REASON_CODE_FAILED_AUTHENTICATION) {
            return "not authorised; check the user name and the password";
        }
        if (code == MqttException.REASON_CODE_CLIENT_TIMEOUT || code == MqttException.REASON_CODE_WRITE_TIMEOUT) {
            return "the broker does not answer";
        }
        if (cause instanceof javax.net.ssl.SSLException) {
            return "TLS failed; check the CA, the client certificate and the broker's host name (" + cause.getMessage()
                    + ")";
        }
        return cause instanceof java.io.EOFException
                ? "the broker closed the connection"
                : cause instanceof java.net.UnknownHostException ? "unknown host" : String.valueOf(cause.getMessage());
    }
}
