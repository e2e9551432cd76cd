package io.clearway.adapter.base;

/**
 * The control thread's side of a device on a bus: the three methods of {@link Base} that may neither allocate nor wait. A
 * subclass adds only the thread that talks to the device, through {@link #bus}.
 */
public abstract class BusDevice {
    protected final BusHandOver bus;

    /** @param patience how many seconds old the last answer may be while the motors run */
    protected BusDevice(double patience) {
        bus = new BusHandOver(patience);
    }

    public final void read(Base.Readings readings) {
        bus.read(readings);
    }

    public final void power(double left, double right) {
        bus.want(left, right);
    }

    public final void cut() {
        bus.want(0, 0);
    }
}
