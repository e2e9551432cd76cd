package io.clearway.core.mcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.zip.CRC32;

/** Bytes in MCAP's little-endian encoding. */
final class Fields extends ByteArrayOutputStream {
    Fields u16(int value) {
        return number(value, Short.BYTES);
    }

    Fields u32(long value) {
        return number(value, Integer.BYTES);
    }

    Fields u64(long value) {
        return number(value, Long.BYTES);
    }

    Fields text(String value) {
        byte[] bytes = value.getBytes(UTF_8);
        return u32(bytes.length).raw(bytes);
    }

    Fields raw(byte[] bytes) {
        writeBytes(bytes);
        return this;
    }

    Fields raw(Fields other) {
        write(other.buf, 0, other.count);
        return this;
    }

    /** An array or a map: its length in bytes, then its entries. */
    Fields list(Fields entries) {
        return u32(entries.count).raw(entries);
    }

    Fields record(int opcode, Fields content) {
        return prefix(opcode, content.count).raw(content);
    }

    Fields prefix(int opcode, long length) {
        write(opcode);
        return u64(length);
    }

    long crc() {
        CRC32 crc = new CRC32();
        crc.update(buf, 0, count);
        return crc.getValue();
    }

    private Fields number(long value, int bytes) {
        for (int i = 0; i < bytes; i++) {
            write((int) (value >>> (Byte.SIZE * i)));
        }
        return this;
    }
}
