package io.clearway.navigate.route;

import java.util.PriorityQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The search's open nodes, by region. Each expansion makes its region wait longer, so a dead end that looks near the
 * goal is not searched through in ever finer detail while a longer way lies untried.
 */
final class Frontier {
    private static final class Region {
        final PriorityQueue<Node> nodes = new PriorityQueue<>((a, b) -> Double.compare(a.priority, b.priority));
        int expansions;
        /** Its place in line; a ticket with another value is void. */
        double priority = Double.POSITIVE_INFINITY;
    }

    private record Ticket(Region region, double priority) {}

    private final CellMap<Region> regions = new CellMap<>();
    private final PriorityQueue<Ticket> line = new PriorityQueue<>((a, b) -> Double.compare(a.priority, b.priority));
    private final double delay;

    /** @param delay the seconds that each expansion adds to its region's priority */
    Frontier(double delay) {
        this.delay = delay;
    }

    void add(Node node, long regionKey) {
        Region region = regions.getOrMake(regionKey, key -> new Region());
        region.nodes.add(node);
        enqueue(region);
    }

    /** Removes and returns the next node that passes the test, dropping those that do not. */
    @Nullable
    Node poll(Predicate<Node> fresh) {
        for (Ticket ticket = line.poll(); ticket != null; ticket = line.poll()) {
            Region region = ticket.region;
            if (ticket.priority == region.priority) {
                Node node = region.nodes.remove();
                boolean wanted = fresh.test(node);
                region.expansions += wanted ? 1 : 0;
                region.priority = Double.POSITIVE_INFINITY;
                enqueue(region);
                if (wanted) {
                    return node;
                }
            }
        }
        return null;
    }

    private void enqueue(Region region) {
        double priority = region.nodes.isEmpty()
                ? Double.POSITIVE_INFINITY
                : region.nodes.element().priority + delay * region.expansions;
        if (priority < region.priority) {
            region.priority = priority;
            line.add(new Ticket(region, priority));
        }
    }
}
