/** A base with its own speed loop, reached over MQTT in the shapes of ROS's Twist and Odometry. It has threads of its own. */
@NullMarked
package io.clearway.adapter.twist;

import org.jspecify.annotations.NullMarked;
