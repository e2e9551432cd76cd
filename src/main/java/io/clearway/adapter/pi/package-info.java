/**
 * Bases on a Raspberry Pi's header: motors, encoders and a stop switch, through Pi4J and evdev. Per-tick calls allocate
 * nothing; encoders and I2C have threads of their own.
 */
@NullMarked
package io.clearway.adapter.pi;

import org.jspecify.annotations.NullMarked;
