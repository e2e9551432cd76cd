package io.clearway.adapter.sim;

import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Worker;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** The virtual clock, and what is due on it. */
final class Agenda {
    /** Virtual seconds that a route search takes, however long it really does. */
    private static final double SEARCH_TIME = 0.14;

    private record Item(double time, long order, Runnable action) {}

    private final PriorityQueue<Item> items =
            new PriorityQueue<>(Comparator.comparingDouble(Item::time).thenComparingLong(Item::order));
    private long added;
    private double now;
    private long slowestSearch;

    double now() {
        return now;
    }

    void after(double delay, Runnable action) {
        items.add(new Item(now + delay, added++, action));
    }

    void advanceTo(double time) {
        now = time;
        while (!items.isEmpty() && items.element().time <= time + 1e-9) {
            items.remove().action.run();
        }
    }

    /** A robot's clock, whose wall time is off by {@code skew}. */
    Clock clock(double skew) {
        return new Clock() {
            @Override
            public double now() {
                return now;
            }

            @Override
            public double wall() {
                return now + skew;
            }
        };
    }

    Worker worker() {
        return new Worker() {
            @Override
            public <T> Future<T> submit(Supplier<T> job) {
                long began = System.nanoTime();
                T answer = job.get();
                slowestSearch = Math.max(slowestSearch, System.nanoTime() - began);
                CompletableFuture<T> future = new CompletableFuture<>();
                after(SEARCH_TIME, () -> future.complete(answer));
                return future;
            }
        };
    }

    /** The real time of the slowest route search. */
    double slowestSearchMillis() {
        return slowestSearch / 1e6;
    }
}
