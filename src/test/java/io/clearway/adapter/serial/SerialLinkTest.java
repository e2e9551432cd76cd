package io.clearway.adapter.serial;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SerialLinkTest {
    @TempDir
    Path folder;

    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

    private final class Listener implements SerialLink.Device {
        @Override
        public void opened(SerialLine line) {
            heard.add("opened");
        }

        @Override
        public void serve(SerialLine line) throws IOException {
            byte[] one = new byte[1];
            if (line.read(one) > 0) {
                heard.add("byte " + one[0]);
            }
        }

        @Override
        public void closing(SerialLine line) throws IOException {
            line.write(new byte[] {9});
        }

        @Override
        public void lost(String reason) {
            heard.add(reason);
        }
    }

    private void await(String text) throws InterruptedException {
        for (String next = ""; !next.contains(text); next = heard.poll(30, SECONDS)) {}
    }

    @Test
    void aDeviceIsFoundLateLostAndFoundAgainUnderItsName() throws Exception {
        Path name = folder.resolve("by-id");
        try (PseudoTerminal second = new PseudoTerminal()) {
            CompletableFuture<byte[]> goodbye;
            try (SerialLink link = new SerialLink("device", name, 230_400, new Listener())) {
                await("does not exist");
                try (PseudoTerminal first = new PseudoTerminal()) {
                    Files.createSymbolicLink(name, first.path());
                    await("opened");
                    // A terminal that is not raw would turn this into a line feed.
                    first.write(new byte[] {13});
                    await("byte 13");
                }
                await("was unplugged");
                Files.delete(name);
                Files.createSymbolicLink(name, second.path());
                await("opened");
                goodbye = CompletableFuture.supplyAsync(() -> Stream.generate(second::read)
                        .filter(bytes -> bytes.length > 0)
                        .findFirst()
                        .orElseThrow());
            }
            assertThat(goodbye.get(30, SECONDS)).containsExactly(9);
        }
    }

    @Test
    void aPortInUseAndAPlainFileAreToldApart() throws IOException {
        try (PseudoTerminal device = new PseudoTerminal();
                SerialLine line = SerialLine.open(device.path(), 57_600)) {
            assertThat(line.read(new byte[8])).isZero();
            assertThatThrownBy(() -> SerialLine.open(device.path(), 57_600)).isInstanceOf(SerialLine.InUse.class);
        }
        Path file = Files.createFile(folder.resolve("plain"));
        assertThatThrownBy(() -> SerialLine.open(file, 57_600)).hasMessageContaining("not a serial port");
    }
}
