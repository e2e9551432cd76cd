/**
 * What route search and control share: a robot's description, routes, and clearance along a motion. Records and routes
 * are immutable; {@link io.clearway.core.motion.Proximity} and {@link io.clearway.core.motion.Sweep} belong to one thread.
 */
@NullMarked
package io.clearway.core.motion;

import org.jspecify.annotations.NullMarked;
