package io.clearway.robot;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The port to where routes are searched. */
public interface Worker {
    <T> CompletableFuture<T> submit(Supplier<T> job);
}
