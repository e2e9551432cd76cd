/** The tick, on the control thread, which never allocates, locks, logs or waits. It takes immutable orders from the supervisor, and hands back preallocated snapshots. */
@NullMarked
package io.clearway.robot.loop;

import org.jspecify.annotations.NullMarked;
