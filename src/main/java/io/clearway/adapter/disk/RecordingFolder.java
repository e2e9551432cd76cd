package io.clearway.adapter.disk;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import io.clearway.core.mcap.McapRepair;
import io.clearway.robot.record.Archive;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One robot's recordings, within a size limit. Their names begin with a running number, because a board with no clock
 * may start in the past. Other files in the folder are left alone.
 */
public final class RecordingFolder implements Archive, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RecordingFolder.class);
    private static final Pattern NAME = Pattern.compile("(\\d{6,12})-\\d{8}T\\d{6}Z(-incident)?\\.mcap");
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    /** The limit is spread over about this many files, but no file grows past the size that viewers open quickly. */
    private static final int FILES = 32;

    private static final long MAX_FILE_BYTES = 16L << 20;
    /** Room on the disk that recordings leave for the system. */
    private static final long DISK_RESERVE = 64L << 20;

    private static final class Stored {
        final long number;
        Path path;
        long bytes;
        boolean incident;

        Stored(Path path, Matcher name, long bytes) {
            number = Long.parseLong(name.group(1));
            incident = name.group(2) != null;
            this.path = path;
            this.bytes = bytes;
        }

        void markIncident() throws IOException {
            if (!incident && Files.exists(path)) {
                path = Files.move(
                        path, path.resolveSibling(path.getFileName().toString().replace(".mcap", "-incident.mcap")));
                incident = true;
            }
        }
    }

    private final Path folder;
    private final long limit;
    /** Oldest first; the last is the open one. */
    private final List<Stored> files = new ArrayList<>();

    private @Nullable FileChannel lock;
    private long budget;

    public RecordingFolder(Path folder, long limitBytes) {
        this.folder = folder;
        limit = limitBytes;
    }

    @Override
    public long fileBytes() {
        return Math.min(limit / FILES, MAX_FILE_BYTES);
    }

    @Override
    public OutputStream begin() throws IOException {
        Files.createDirectories(folder);
        claimFolder();
        list();
        sealLeftovers();
        budget = Math.min(limit, used() + Files.getFileStore(folder).getUsableSpace() - DISK_RESERVE);
        makeRoom(1, 0);
        long number = files.isEmpty() ? 1 : files.get(files.size() - 1).number + 1;
        Path path = folder.resolve(Text.format("%06d-%s.mcap", number, STAMP.format(Instant.now())));
        FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        add(path);
        return new Output(channel, files.get(files.size() - 1));
    }

    /** A second daemon of this robot would take the first one's open file for a leftover. */
    private void claimFolder() throws IOException {
        if (lock == null) {
            FileChannel channel =
                    FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            FileLock held;
            try {
                held = channel.tryLock();
            } catch (OverlappingFileLockException | IOException e) {
                held = null;
            }
            if (held == null) {
                channel.close();
                throw new IOException("another daemon records to " + folder);
            }
            lock = channel;
        }
    }

    private void list() throws IOException {
        files.clear();
        try (Stream<Path> all = Files.list(folder)) {
            for (Path path : all.toList()) {
                add(path);
            }
        }
        files.sort(Comparator.comparingLong(stored -> stored.number));
    }

    private void add(Path path) throws IOException {
        Matcher name = NAME.matcher(path.getFileName().toString());
        if (name.matches()) {
            files.add(new Stored(path, name, Files.size(path)));
        }
    }

    /** A file with no end is what a crash or a power cut left, which is an incident too. */
    private void sealLeftovers() {
        for (Stored stored : files) {
            try {
                if (!McapRepair.hasEnd(stored.path)) {
                    stored.markIncident();
                    McapRepair.seal(stored.path);
                    stored.bytes = Files.size(stored.path);
                }
            } catch (IOException | BadInput e) {
                LOG.debug("Cannot seal {}", stored.path, e);
            }
        }
    }

    @Override
    public void keep(boolean previousToo) throws IOException {
        for (Stored stored : files.subList(Math.max(0, files.size() - (previousToo ? 2 : 1)), files.size())) {
            stored.markIncident();
        }
    }

    private long used() {
        return files.stream().mapToLong(stored -> stored.bytes).sum();
    }

    /**
     * Deletes plain files, oldest first, and only then incidents. The newest closed file goes last, as it leads up to
     * whatever happens next.
     *
     * @param open the count of files at the end of the list that must stay
     */
    private void makeRoom(long bytes, int open) throws IOException {
        while (used() + bytes > budget) {
            List<Stored> closed = files.subList(0, files.size() - open);
            if (closed.isEmpty() || budget < 2 * fileBytes()) {
                throw new IOException(
                        budget < limit
                                ? "the disk of " + folder + " is nearly full"
                                : "one file would pass recorder.limit_mb; raise it");
            }
            Stored victim = closed.stream()
                    .limit(closed.size() - 1L)
                    .filter(stored -> !stored.incident)
                    .findFirst()
                    .orElse(closed.get(0));
            Files.deleteIfExists(victim.path);
            files.remove(victim);
        }
    }

    private final class Output extends OutputStream {
        private final FileChannel channel;
        private final Stored stored;

        Output(FileChannel channel, Stored stored) {
            this.channel = channel;
            this.stored = stored;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            makeRoom(length, 1);
            for (ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length); rest.hasRemaining(); ) {
                stored.bytes += channel.write(rest);
            }
        }

        @Override
        public void flush() throws IOException {
            channel.force(false);
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }

    @Override
    public void close() throws IOException {
        if (lock != null) {
            lock.close();
        }
    }
}
