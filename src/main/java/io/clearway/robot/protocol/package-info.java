/** Clearway's MQTT topics and their JSON. Messages are read on the network's thread and written on the supervisor's. */
@NullMarked
package io.clearway.robot.protocol;

import org.jspecify.annotations.NullMarked;
