/** One robot, whatever it runs on: its parts, wired to its ports. Whoever owns it supplies the threads. */
@NullMarked
package io.clearway.robot;

import org.jspecify.annotations.NullMarked;
