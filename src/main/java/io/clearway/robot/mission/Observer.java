package io.clearway.robot.mission;

import io.clearway.core.motion.Route;
import java.util.Optional;
import java.util.function.Consumer;

/** Hears what a robot has to tell, on the supervisor's thread: a protocol, a log or a recorder. */
public interface Observer {
    default void event(Event event) {}

    /** Comes every {@link Supervisor#REPORT_PERIOD}. */
    default void report(Report report) {}

    default void routeChanged(Optional<Route> route) {}

    default void connectionChanged(boolean connected) {}

    static Observer ofEvents(Consumer<Event> listener) {
        return new Observer() {
            @Override
            public void event(Event event) {
                listener.accept(event);
            }
        };
    }
}
