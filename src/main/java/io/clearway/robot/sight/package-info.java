/** A robot's lidar, on the supervisor's thread: scans in, and what they show out to the mission and to watchers. */
@NullMarked
package io.clearway.robot.sight;

import org.jspecify.annotations.NullMarked;
