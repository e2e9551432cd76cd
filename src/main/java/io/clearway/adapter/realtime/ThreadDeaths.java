package io.clearway.adapter.realtime;

import io.clearway.core.input.Text;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hears of any thread in the process that dies of an error. Nothing would do that thread's job from then on. */
public final class ThreadDeaths implements Thread.UncaughtExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger(ThreadDeaths.class);

    /** A thread's name, and what it died of. */
    public record Death(String thread, Throwable error) {
        public String sentence() {
            return "the thread " + Text.quote(thread) + " died of " + Text.oneLine(error.toString());
        }
    }

    private final CompletableFuture<Death> first = new CompletableFuture<>();

    private ThreadDeaths() {}

    /** Begins to watch the whole process. */
    public static void watch() {
        Thread.setDefaultUncaughtExceptionHandler(new ThreadDeaths());
    }

    /** Completes, on the dying thread, with the first death since the watch began. */
    public static CompletableFuture<Death> first() {
        return Thread.getDefaultUncaughtExceptionHandler() instanceof ThreadDeaths watch
                ? watch.first
                : new CompletableFuture<>();
    }

    @Override
    public void uncaughtException(Thread thread, Throwable error) {
        Death death = new Death(thread.getName(), error);
        first.complete(death);
        LOG.error("{}", death.sentence());
        LOG.debug("The error's stack", error);
    }
}
