package io.clearway.core.mcap;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;

/** Gives a file that was cut off its end, without which most MCAP readers find nothing in it. */
public final class McapRepair {
    private McapRepair() {}

    public static boolean hasEnd(Path path) throws IOException {
        byte[] magic = Opcode.magic();
        try (FileChannel file = FileChannel.open(path)) {
            ByteBuffer tail = ByteBuffer.allocate(magic.length);
            file.read(tail, Math.max(magic.length, file.size() - magic.length));
            return Arrays.equals(tail.array(), magic);
        }
    }

    /** Copies the whole chunks to a new file, which takes the old one's place once it is complete. */
    public static void seal(Path path) throws IOException {
        Path partial = path.resolveSibling(".sealing");
        try {
            try (FileOutputStream out = new FileOutputStream(partial.toFile())) {
                McapWriter writer = new McapWriter(out);
                McapReader.read(path, new McapReader.Listener() {
                    @Override
                    public void message(Topic topic, long nanos, byte[] json) {
                        writer.add(topic, nanos, json);
                    }

                    @Override
                    public void chunkEnded() throws IOException {
                        writer.endChunk();
                    }
                });
                writer.finish();
                out.getFD().sync();
            }
            Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
