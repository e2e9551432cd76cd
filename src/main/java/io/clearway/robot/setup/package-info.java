/** What a robot is told about itself. Immutable, for any thread. */
@NullMarked
package io.clearway.robot.setup;

import org.jspecify.annotations.NullMarked;
