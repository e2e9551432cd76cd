/** A Raspberry Pi's motors, encoders and stop switch, through Pi4J and evdev. Per-tick calls allocate nothing. */
@NullMarked
package io.clearway.adapter.pi;

import org.jspecify.annotations.NullMarked;
