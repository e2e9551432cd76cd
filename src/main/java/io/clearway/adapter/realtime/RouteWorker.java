package io.clearway.adapter.realtime;

import io.clearway.robot.io.Worker;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** Searches routes on a thread of its own, one at a time.  */
public final class RouteWorker implements Worker {
    private final ExecutorService executor = Executors.newSingleThreadExecutor(job -> {
        Thread thread = new Thread(
                () -> {
                    Scheduling.lowerThisThread();
                    job.run();
                },
                "routes");
        thread.setDaemon(true);
        return thread;
    });

    private final Runnable afterSearch;

    /** @param afterSearch runs before the answer is handed over */
    public RouteWorker(Runnable afterSearch) {
        this.afterSearch = afterSearch;
    }

    @Override
    public <T> Future<T> submit(Supplier<T> job) {
        return executor.submit(() -> {
            T answer = job.get();
            afterSearch.run();
            return answer;
        });
    }
}
