/** Reads logs of scans and odometry for {@code clearway locate} and {@code clearway map}, on the command's own thread. */
@NullMarked
package io.clearway.app.scanlog;

import org.jspecify.annotations.NullMarked;
