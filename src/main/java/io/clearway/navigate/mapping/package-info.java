/**
 * Scans to a map: key scans, loop closures, a pose graph and the occupancy grid. These are step functions with no thread
 * or clock of their own, and each object belongs to one thread, never the control thread.
 */
@NullMarked
package io.clearway.navigate.mapping;

import org.jspecify.annotations.NullMarked;
