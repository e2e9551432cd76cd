package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Body;

/**
 * What stays the same about a robot while its daemon runs.
 *
 * @param session a random number that tells this run of the daemon from others with the same id
 * @param map a digest of its static world
 * @param priority lower goes first; the id breaks ties
 */
public record Identity(String id, long session, String map, int priority, Body body) {
    public boolean outranks(Identity other) {
        return priority != other.priority ? priority < other.priority : id.compareTo(other.id) < 0;
    }
}
