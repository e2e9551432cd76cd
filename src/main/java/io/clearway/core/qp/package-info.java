/** Quadratic programs on native OSQP. A solver belongs to one thread and allocates nothing after set-up. */
@NullMarked
package io.clearway.core.qp;

import org.jspecify.annotations.NullMarked;
