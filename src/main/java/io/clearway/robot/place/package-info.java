/**
 * A robot's own place by its lidar. The supervisor's thread hands each scan to a worker, which matches it and feeds the
 * pose port.
 */
@NullMarked
package io.clearway.robot.place;

import org.jspecify.annotations.NullMarked;
