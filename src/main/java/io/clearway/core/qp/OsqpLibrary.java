package io.clearway.core.qp;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.annotation.ByPtrPtr;
import org.bytedeco.javacpp.annotation.MemberGetter;
import org.bytedeco.javacpp.annotation.MemberSetter;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;
import org.jspecify.annotations.Nullable;

/** The JavaCPP preset: the part of OSQP 0.6's C interface that {@link Osqp} uses, under its C names. */
@Platform(
        cinclude = {"osqp.h", "cs.h"},
        link = "osqp")
@NoException
final class OsqpLibrary {
    static {
        Loader.load();
    }

    private OsqpLibrary() {}

    @Name("csc")
    static final class Csc extends Pointer {
        Csc() {
            allocate();
        }

        private native void allocate();

        @MemberSetter
        native void nzmax(int value);

        @MemberSetter
        native void m(int value);

        @MemberSetter
        native void n(int value);

        @MemberSetter
        native void nz(int value);

        @MemberSetter
        native void p(IntPointer value);

        @MemberSetter
        native void i(IntPointer value);

        @MemberSetter
        native void x(DoublePointer value);
    }

    static final class OSQPData extends Pointer {
        OSQPData() {
            allocate();
        }

        private native void allocate();

        @MemberSetter
        native void n(int value);

        @MemberSetter
        native void m(int value);

        @MemberSetter
        native void P(Csc value);

        @MemberSetter
        native void A(Csc value);

        @MemberSetter
        native void q(DoublePointer value);

        @MemberSetter
        native void l(DoublePointer value);

        @MemberSetter
        native void u(DoublePointer value);
    }

    static final class OSQPSettings extends Pointer {
        OSQPSettings() {
            allocate();
        }

        private native void allocate();

        @MemberSetter
        native void rho(double value);

        @MemberSetter
        native void alpha(double value);

        @MemberSetter
        native void scaling(int value);

        @MemberSetter
        native void adaptive_rho_interval(int value);

        @MemberSetter
        native void max_iter(int value);

        @MemberSetter
        native void eps_abs(double value);

        @MemberSetter
        native void eps_rel(double value);

        @MemberSetter
        native void check_termination(int value);

        @MemberSetter
        native void polish(int value);

        @MemberSetter
        native void verbose(int value);
    }

    static final class OSQPInfo extends Pointer {
        OSQPInfo(Pointer pointer) {
            super(pointer);
        }

        @MemberGetter
        native int iter();

        @MemberGetter
        native int status_val();

        @MemberGetter
        native int rho_updates();
    }

    static final class OSQPSolution extends Pointer {
        OSQPSolution(Pointer pointer) {
            super(pointer);
        }

        @MemberGetter
        native DoublePointer x();

        @MemberGetter
        native DoublePointer y();
    }

    static final class OSQPWorkspace extends Pointer {
        OSQPWorkspace() {}

        @MemberGetter
        native OSQPInfo info();

        @MemberGetter
        native OSQPSolution solution();
    }

    static native void osqp_set_default_settings(OSQPSettings settings);

    static native int osqp_setup(@ByPtrPtr OSQPWorkspace work, OSQPData data, OSQPSettings settings);

    static native int osqp_update_lin_cost(OSQPWorkspace work, DoublePointer q);

    static native int osqp_update_bounds(OSQPWorkspace work, DoublePointer lower, DoublePointer upper);

    static native int osqp_update_A(OSQPWorkspace work, DoublePointer values, @Nullable IntPointer indices, int count);

    static native int osqp_update_rho(OSQPWorkspace work, double rho);

    static native int osqp_update_max_iter(OSQPWorkspace workspace, int iterations);

    static native int osqp_warm_start(OSQPWorkspace work, DoublePointer x, DoublePointer y);

    static native int osqp_solve(OSQPWorkspace work);

    static native int osqp_cleanup(OSQPWorkspace work);
}
