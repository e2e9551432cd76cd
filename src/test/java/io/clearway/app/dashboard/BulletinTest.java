package io.clearway.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BulletinTest {
    private final Bulletin bulletin = new Bulletin();

    @Test
    void aReaderThatFellBehindGetsOnlyTheNewestOfEachTopicAndTheLastEvents() {
        for (int i = 0; i < 32_000; i++) {
            bulletin.post("clearway/s/r" + i % 32 + "/state", ("{\"x\":" + i + "}").getBytes(UTF_8));
            bulletin.post("clearway/s/r0/event", "{}".getBytes(UTF_8));
        }
        List<Bulletin.Item> items = bulletin.since(0);
        assertThat(items).hasSize(32 + 200);
        assertThat(items.get(items.size() - 2).payload()).asString(UTF_8).isEqualTo("{\"x\":31999}");
        assertThat(bulletin.since(items.get(items.size() - 1).number())).isEmpty();
    }

    @Test
    void noPayloadCanBreakOutOfItsLine() {
        bulletin.post("a", "1],[\"forged\",\n2".getBytes(UTF_8));
        bulletin.post("b", "{\n\"x\": 1}".getBytes(UTF_8));
        assertThat(bulletin.since(0))
                .extracting(item -> new String(item.payload(), UTF_8))
                .containsExactly("\"1],[\\\"forged\\\",\\n2\"", "{\"x\":1}");
    }

    @Test
    void offLoopbackATokenIsDemanded() throws IOException {
        InetAddress everywhere = InetAddress.getByAddress(new byte[4]);
        assertThatThrownBy(() -> new Access(everywhere, Optional.empty(), "", Set.of()))
                .hasMessageContaining("needs a token");
        assertThatThrownBy(() -> new Access(everywhere, Optional.empty(), "short", Set.of()))
                .hasMessageContaining("too weak");
    }
}
