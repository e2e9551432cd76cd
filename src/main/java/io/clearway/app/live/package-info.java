/** Robots in real time: the daemon on a broker, with real or simulated hardware, alone or as a demo fleet. */
@NullMarked
package io.clearway.app.live;

import org.jspecify.annotations.NullMarked;
