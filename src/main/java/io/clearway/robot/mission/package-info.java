/** Goals and their fates, on the supervisor's thread: typed commands in, events with a code out. */
@NullMarked
package io.clearway.robot.mission;

import org.jspecify.annotations.NullMarked;
