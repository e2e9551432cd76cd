/** Robot dynamics, their Jacobians and their limits. Stateless, and free of allocation on any thread. */
@NullMarked
package io.clearway.core.model;

import org.jspecify.annotations.NullMarked;
