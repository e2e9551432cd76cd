package io.clearway.app.config;

import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.SimulatedLidar;

/** The lidar of a robot on simulated hardware, and what only that lidar can find. */
public record VirtualSight(SimulatedLidar.Model lidar, HiddenWorld hidden) {}
