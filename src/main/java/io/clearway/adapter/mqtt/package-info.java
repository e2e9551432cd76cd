/** MQTT through Paho, on threads of its own, and the demo's embedded broker. */
@NullMarked
package io.clearway.adapter.mqtt;

import org.jspecify.annotations.NullMarked;
