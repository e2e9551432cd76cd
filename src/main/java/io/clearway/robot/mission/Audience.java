package io.clearway.robot.mission;

import io.clearway.robot.io.Reason;
import java.util.List;
import java.util.function.Consumer;

/** A robot's observers. */
final class Audience {
    private final String robot;
    private final List<Observer> observers = new java.util.concurrent.CopyOnWriteArrayList<>();

    Audience(String robot) {
        this.robot = robot;
    }

    void add(Observer observer) {
        observers.add(observer);
    }

    void tell(Consumer<Observer> news) {
        observers.forEach(news);
    }

    /** Makes an event without telling it. */
    Event compose(Event.Type type, String id, Reason why) {
        return new Event(robot, type, id, why);
    }

    void announce(Event.Type type, String id, Reason why) {
        Event event = compose(type, id, why);
        tell(observer -> observer.event(event));
    }

    void announce(Event.Type type, Reason why) {
        announce(type, "", why);
    }
}
