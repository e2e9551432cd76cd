package io.clearway.adapter.mqtt;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.security.NoSuchAlgorithmException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;

/**
 * Paho's socket: without Nagle's 40 ms delay, with the broker's name checked, with a cap on packet size, and with
 * {@link Masks} on its strings.
 */
final class Transport implements NetworkModule {
    private static final int TIMEOUT_MILLIS = 4000;

    private final Broker broker;
    private final int packetLimit;
    private final Thread.UncaughtExceptionHandler onDeath;
    private final Socket plain = new Socket();
    private Socket socket = plain;

    /** @param onDeath hears if one of Paho's threads dies, which would otherwise leave the connection open and deaf */
    Transport(Broker broker, int packetLimit, Thread.UncaughtExceptionHandler onDeath) {
        this.onDeath = onDeath;
        this.broker = broker;
        this.packetLimit = packetLimit;
    }

    @Override
    public void start() throws IOException {
        plain.setTcpNoDelay(true);
        plain.connect(new InetSocketAddress(broker.host(), broker.port()), TIMEOUT_MILLIS);
        if (broker.secure()) {
            SSLSocket secured =
                    (SSLSocket) context().getSocketFactory().createSocket(plain, broker.host(), broker.port(), true);
            SSLParameters parameters = secured.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            secured.setSSLParameters(parameters);
            secured.setSoTimeout(TIMEOUT_MILLIS);
            secured.startHandshake();
            secured.setSoTimeout(0);
            socket = secured;
        }
    }

    private SSLContext context() throws IOException {
        try {
            return broker.tls().isPresent() ? broker.tls().get() : SSLContext.getDefault();
        } catch (NoSuchAlgorithmException e) {
            throw new IOException(e);
        }
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return new FilterInputStream(new PacketSieve(socket.getInputStream(), packetLimit)) {
            @Override
            public int read() throws IOException {
                adoptThread();
                return super.read();
            }

            @Override
            public int read(byte[] out, int offset, int length) throws IOException {
                return in.read(out, offset, length);
            }
        };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        OutputStream wire = socket.getOutputStream();
        // Paho flushes after each packet.
        return new ByteArrayOutputStream() {
            @Override
            public void flush() throws IOException {
                adoptThread();
                DataInputStream written = new DataInputStream(new ByteArrayInputStream(buf, 0, count));
                while (written.available() > 0) {
                    ByteBuffer packet = Packet.read(written, count).unmasked().encoded();
                    wire.write(packet.array(), packet.arrayOffset(), packet.limit());
                }
                reset();
                wire.flush();
            }
        };
    }

    /** Paho makes its own threads, and they are met only here. */
    private void adoptThread() {
        Thread.currentThread().setUncaughtExceptionHandler(onDeath);
    }

    /** Closes the plain socket, as closing TLS politely would wait for a broker that may be frozen. */
    @Override
    public void stop() throws IOException {
        plain.close();
    }

    @Override
    public String getServerURI() {
        return broker.toString();
    }
}
