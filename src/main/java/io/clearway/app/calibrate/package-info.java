/** Drives a robot through a few manoeuvres, and fits its drive's model to them. It runs on the command's own thread. */
@NullMarked
package io.clearway.app.calibrate;

import org.jspecify.annotations.NullMarked;
