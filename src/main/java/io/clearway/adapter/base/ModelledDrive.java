package io.clearway.adapter.base;

import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;

/** Makes a drive of any base: speeds become powers, and ticks become metres. */
public final class ModelledDrive implements Drive {
    private final Base base;
    private final DriveModel model;
    private final Base.Readings readings = new Base.Readings();

    public ModelledDrive(Base base, DriveModel model) {
        this.base = base;
        this.model = model;
    }

    @Override
    public void read(double now, DriveInputs inputs) {
        base.read(readings);
        inputs.leftTravel = model.travel(model.left(), readings.leftTicks);
        inputs.rightTravel = model.travel(model.right(), readings.rightTicks);
        inputs.stopPressed = readings.stopPressed;
        inputs.fault = readings.fault;
    }

    @Override
    public void follow(DriveCommand command) {
        double drag = model.drag(command.turnRate);
        if (Double.isFinite(command.left + command.right + drag)) {
            base.power(model.left().powerFor(command.left, -drag), model.right().powerFor(command.right, drag));
        } else {
            base.cut();
        }
    }

    @Override
    public boolean hasStopSwitch() {
        return base.hasStopSwitch();
    }

    @Override
    public void cut() {
        base.cut();
    }
}
