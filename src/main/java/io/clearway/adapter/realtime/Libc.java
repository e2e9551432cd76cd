package io.clearway.adapter.realtime;

import com.sun.jna.Native;
import com.sun.jna.Platform;

/** Linux system calls through JNA's direct mapping, which does not allocate. */
final class Libc {
    static {
        Native.register(Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    static native int sched_setscheduler(int thread, int policy, int[] priority);

    static native int sched_setaffinity(int thread, long size, long[] mask);

    static native int nice(int increment);

    static native int mlockall(int flags);

    static native int socket(int domain, int type, int protocol);

    static native int connect(int socket, byte[] address, int length);

    static native long send(int socket, byte[] message, long length, int flags);
}
