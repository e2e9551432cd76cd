package io.clearway.adapter.realtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class RouteWorkerTest {
    @Test
    void aCancelledSearchMakesRoomForTheNext() throws Exception {
        RouteWorker worker = new RouteWorker(() -> {});
        CountDownLatch begun = new CountDownLatch(1);
        Future<String> endless = worker.submit(() -> {
            begun.countDown();
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
            return "old";
        });
        Future<String> next = worker.submit(() -> "new");
        begun.await();
        endless.cancel(true);
        assertThat(next.get(20, TimeUnit.SECONDS)).isEqualTo("new");
    }
}
