/**
 * What route search and control share: a robot's description, routes, and clearance along a motion. Records and routes
 * are immutable; {@link io.clearway.motion.Proximity} and {@link io.clearway.motion.Sweep} belong to one thread.
 */
@NullMarked
package io.clearway.motion;

import org.jspecify.annotations.NullMarked;
