/** Lidars on a serial port: from bytes to scans. Each runs on its port's own thread, and makes no garbage. */
@NullMarked
package io.clearway.adapter.lidar;

import org.jspecify.annotations.NullMarked;
