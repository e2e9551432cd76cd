package io.clearway.adapter.pi;

import io.clearway.adapter.base.Base;
import java.io.IOException;
import java.util.List;

/** The part of a Pi's base that powers the motors. Its methods are those of {@link Base}. */
interface PowerStage {
    default void read(Base.Readings readings) {}

    void power(double left, double right) throws IOException;

    /** Takes the power off and shorts the motors, if the driver does that at zero duty. Returns whether it has. */
    default boolean brake() {
        return false;
    }

    /** Tries every way of taking the power off, and throws nothing. */
    void cut();

    /** The stop hook's steps, with the one that lowers the enable pin, if there is one, in its place. */
    List<String> stopSteps(List<String> enable);

    default void close() {}
}
