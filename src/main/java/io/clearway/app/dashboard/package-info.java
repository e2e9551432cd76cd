/** A web page on a fleet. The server only relays: MQTT messages to browsers, and checked commands back. */
@NullMarked
package io.clearway.app.dashboard;

import org.jspecify.annotations.NullMarked;
