/**
 * One robot, whatever it runs on. {@link io.clearway.robot.ControlLoop} runs on the control thread and never allocates,
 * locks, logs or waits. {@link io.clearway.robot.Supervisor} does everything else on a thread of its own. They trade
 * immutable orders and preallocated snapshots, and reach the outside through ports.
 */
@NullMarked
package io.clearway.robot;

import org.jspecify.annotations.NullMarked;
