package io.clearway.adapter.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** One opening of a serial port, as 8N1 without flow control. It belongs to one thread. */
public final class SerialLine implements AutoCloseable {
    /** The longest that a read waits. Linux counts it in tenths of a second. */
    public static final int READ_WAIT_MILLIS = 100;

    private static final int EAGAIN = 11;
    private static final int EBUSY = 16;
    private static final int ENOTTY = 25;

    private final Path device;
    private final Path real;
    private final SerialPort port;
    private boolean closed;

    private SerialLine(Path device, Path real, SerialPort port) {
        this.device = device;
        this.port = port;
        this.real = real;
    }

    /** Opens a port for this process alone. The exception's message tells the user what to do. */
    public static SerialLine open(Path device, int baud) throws IOException {
        if (!Files.exists(device)) {
            throw new IOException(device + " does not exist; plug the device in, and look in /dev/serial/by-id");
        }
        if (!Files.isReadable(device) || !Files.isWritable(device)) {
            throw new IOException("this user may not use " + device + "; run: sudo adduser $USER dialout");
        }
        SerialLibrary.load();
        Path real = device.toRealPath();
        SerialPort port;
        try {
            port = SerialPort.getCommPort(real.toString());
        } catch (SerialPortInvalidPortException e) {
            throw new IOException(device + " is not a serial port", e);
        }
        port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_WAIT_MILLIS, 0);
        if (!SerialLibrary.take(real)) {
            throw new InUse(device);
        }
        if (!port.openPort(0)) {
            SerialLibrary.release(real);
            int error = port.getLastErrorCode();
            throw switch (error) {
                case EAGAIN, EBUSY -> new InUse(device);
                case ENOTTY -> new IOException(device + " is not a serial port");
                default -> new IOException(device + " does not open at " + baud + " baud (error " + error + ")");
            };
        }
        return new SerialLine(device, real, port);
    }

    /** Another program has the port, such as a daemon that is running. */
    public static final class InUse extends IOException {
        private static final long serialVersionUID = 1;

        InUse(Path device) {
            super(device + " is in use; stop the other program, which may be Clearway's own service");
        }
    }

    /** Reads what has arrived, and returns its length: 0 if nothing came within {@link #READ_WAIT_MILLIS}. */
    public int read(byte[] into) throws IOException {
        int length = port.readBytes(into, into.length);
        // A port that has been hung up reads as empty at once, for ever.
        if (length < 0 || (length == 0 && port.bytesAvailable() < 0)) {
            throw unplugged();
        }
        return length;
    }

    public void write(byte[] bytes) throws IOException {
        write(bytes, bytes.length);
    }

    public void write(byte[] bytes, int length) throws IOException {
        for (int sent = 0; sent < length; ) {
            int more = port.writeBytes(bytes, length - sent, sent);
            if (more <= 0) {
                throw unplugged();
            }
            sent += more;
        }
    }

    /** Drops what has arrived and has not been read. */
    public void discardInput() throws IOException {
        int waiting = port.bytesAvailable();
        if (waiting < 0 || (waiting > 0 && port.readBytes(new byte[waiting], waiting) < 0)) {
            throw unplugged();
        }
    }

    /** Sets the DTR line, which switches the motor of some lidars. A port without one ignores it. */
    public void setDtr(boolean asserted) {
        if (asserted) {
            port.setDTR();
        } else {
            port.clearDTR();
        }
    }

    private IOException unplugged() {
        return new IOException(device + " was unplugged");
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            port.closePort();
            SerialLibrary.release(real);
        }
    }
}
