package io.clearway.core.motion;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;
import java.util.stream.Stream;

/** The few nearest contacts of a placed body, nearest first, in a fixed amount of space. */
public final class NearestContacts {
    private final Contact[] contacts;
    private final Contact first = new Contact();
    private final Contact second = new Contact();
    private int count;
    private double range;

    public NearestContacts(int capacity) {
        contacts = Stream.generate(Contact::new).limit(capacity).toArray(Contact[]::new);
    }

    /** Starts afresh with the world's obstacles within {@code range}. */
    public void find(World world, PlacedBody body, double range) {
        clear(range);
        for (int at = world.next(-1, body.box(), range); at >= 0; at = world.next(at, body.box(), reach())) {
            add(world.obstacleAt(at), body);
        }
    }

    public void clear(double newRange) {
        count = 0;
        range = newRange;
    }

    public void add(Convex obstacle, PlacedBody body) {
        for (int i = 0; i < body.size(); i++) {
            Convex part = body.part(i);
            if (part.box().near(obstacle.box(), reach()) && part.distanceTo(obstacle, reach(), first, second) < range) {
                insert(first);
                insert(second);
            }
        }
    }

    public int count() {
        return count;
    }

    public Contact get(int rank) {
        return contacts[rank];
    }

    private double reach() {
        return Math.max(range, 0);
    }

    private void insert(Contact contact) {
        if (!(contact.distance < range)) {
            return;
        }
        int rank = count < contacts.length ? count++ : count - 1;
        Contact spare = contacts[rank];
        for (; rank > 0 && contacts[rank - 1].distance > contact.distance; rank--) {
            contacts[rank] = contacts[rank - 1];
        }
        spare.set(contact);
        contacts[rank] = spare;
        if (count == contacts.length) {
            range = contacts[count - 1].distance;
        }
    }
}
