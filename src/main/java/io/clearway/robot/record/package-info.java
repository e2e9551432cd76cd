/** The flight recorder and its replay. The control thread only fills the journal; the rest runs on the recorder's own thread. */
@NullMarked
package io.clearway.robot.record;

import org.jspecify.annotations.NullMarked;
