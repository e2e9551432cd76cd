package io.clearway.robot.mission;

import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The supervisor's one way in. Any thread may post. */
public final class Mailbox {
    /** Past this many waiting items, senders should refuse what they can. */
    private static final int CROWDED = 8192;

    private final Queue<Mail> mail = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waiting = new AtomicInteger();
    private final Set<Mail> stopsWaiting = ConcurrentHashMap.newKeySet();

    public void post(Mail item) {
        // A cancel or a pause is never refused; but a flood needs only one of each since the last other command.
        if (item instanceof Command.Cancel || item instanceof Command.Pause) {
            if (!stopsWaiting.add(item)) {
                return;
            }
        } else if (item instanceof Command) {
            stopsWaiting.clear();
        }
        waiting.incrementAndGet();
        mail.add(item);
    }

    public boolean crowded() {
        return waiting.get() > CROWDED;
    }

    /** Hands over what is waiting now, and no more, so that a flood cannot keep the caller here. */
    void drain(Consumer<Mail> reader) {
        stopsWaiting.clear();
        for (int left = waiting.get(); left > 0; left--) {
            Mail item = mail.poll();
            if (item != null) {
                waiting.decrementAndGet();
                reader.accept(item);
            }
        }
    }
}
