/** The layers of what a robot must not touch. Any thread may change them; the supervisor reads them. */
@NullMarked
package io.clearway.robot.world;

import org.jspecify.annotations.NullMarked;
