/** A robot's dealings with its fleet, on the supervisor's thread. */
@NullMarked
package io.clearway.robot.peers;

import org.jspecify.annotations.NullMarked;
