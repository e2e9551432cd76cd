package io.clearway.core.mcap;

/** The first byte of each kind of MCAP record in use, and the bytes that begin and end a file. */
final class Opcode {
    static final int HEADER = 0x01;
    static final int FOOTER = 0x02;
    static final int SCHEMA = 0x03;
    static final int CHANNEL = 0x04;
    static final int MESSAGE = 0x05;
    static final int CHUNK = 0x06;
    static final int MESSAGE_INDEX = 0x07;
    static final int CHUNK_INDEX = 0x08;
    static final int STATISTICS = 0x0B;
    static final int DATA_END = 0x0F;

    /** A record begins with its opcode and its length. */
    static final int PREFIX_BYTES = 1 + Long.BYTES;

    private Opcode() {}

    static byte[] magic() {
        return new byte[] {(byte) 0x89, 'M', 'C', 'A', 'P', '0', '\r', '\n'};
    }

    /** What every file of this program begins with: the magic, and a header with no profile. */
    static byte[] opening() {
        return new Fields()
                .raw(magic())
                .record(HEADER, new Fields().text("").text("clearway"))
                .toByteArray();
    }
}
