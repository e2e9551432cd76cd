/** The ports through which a robot meets devices, clocks and threads. They hold no logic. */
@NullMarked
package io.clearway.robot.io;

import org.jspecify.annotations.NullMarked;
