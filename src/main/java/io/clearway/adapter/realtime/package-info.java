/** The threads that run a robot in real time, the scheduler settings for them, and the link to systemd. */
@NullMarked
package io.clearway.adapter.realtime;

import org.jspecify.annotations.NullMarked;
