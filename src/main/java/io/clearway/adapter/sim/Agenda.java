package io.clearway.adapter.sim;

import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Worker;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** The virtual clock, and what is due on it. */
final class Agenda {

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private record Item(double time, long order, Runnable action) implements Comparable<Item> {
        @Override
        public int compareTo(Item other) {
            return time == other.time ? Long.compare(order, other.order) : Double.compare(time, other.time);
        }
    }

    private final PriorityQueue<Item> items = new PriorityQueue<>();
    /** Virtual seconds that a route search takes, however long it really does. */
    private double searchTime = Simulation.USUAL_SEARCH_TIME;

    private long added;
    private double now;
    private long slowestSearch;
    private long searchNanos;
    private long searches;

    double now() {
        return now;
    }

    void setSearchTime(double seconds) {
        searchTime = seconds;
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
                long used = THREADS.getCurrentThreadCpuTime();
                T answer = job.get();
                searchNanos += THREADS.getCurrentThreadCpuTime() - used;
                searches++;
                slowestSearch = Math.max(slowestSearch, System.nanoTime() - began);
                CompletableFuture<T> future = new CompletableFuture<>();
                after(searchTime, () -> future.complete(answer));
                return future;
            }
        };
    }

    /** The processor time of the mean route search. */
    double meanSearchMillis() {
        return searchNanos / 1e6 / searches;
    }

    /** The real time of the slowest route search. */
    double slowestSearchMillis() {
        return slowestSearch / 1e6;
    }
}
