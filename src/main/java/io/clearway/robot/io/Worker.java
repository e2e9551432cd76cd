package io.clearway.robot.io;

import java.util.concurrent.Future;
import java.util.function.Supplier;

/** The port to where routes are searched. Cancelling a job interrupts it. */
public interface Worker {
    <T> Future<T> submit(Supplier<T> job);
}
