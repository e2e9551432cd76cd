package io.clearway.adapter.realtime;

/**
 * Collects the whole heap at a moment when that does no harm. Route searches fill it, and a collection that it forced in
 * mid-drive would hold the control thread for tens of milliseconds, or on a slow board trip the watchdog.
 */
public final class IdleCollector {
    /** More than the young generation, and well short of what fills the daemon's heap. */
    private static final long WORTH_COLLECTING = 14L << 20;

    private long usedAfterLast = used();

    public void collectIfWorthwhile() {
        if (used() - usedAfterLast > WORTH_COLLECTING) {
            System.gc();
            usedAfterLast = used();
        }
    }

    private static long used() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
