package io.clearway.core.motion;

/**
 * What a lidar adds to a control step, beside the still things that it puts in the world.
 *
 * @param ground where the way to rest must lie
 * @param movers those that could come near before the robot is at rest
 * @param pace the highest share of the route's speed, which is low while the robot turns to look
 */
@SuppressWarnings("ArrayRecordComponent") // An array, because the control thread cannot make an iterator.
public record Sensed(SeenGround ground, Mover[] movers, double pace) {}
