package io.clearway;

import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;

/** Wheels that never turn. */
public final class StandingStill implements Drive {
    @Override
    public void read(double now, DriveInputs inputs) {}

    @Override
    public void follow(DriveCommand command) {}

    @Override
    public void cut() {}
}
