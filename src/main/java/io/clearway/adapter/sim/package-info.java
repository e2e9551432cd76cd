/** Simulated hardware and network, and a run of a scenario on a virtual clock. One seed gives one run. */
@NullMarked
package io.clearway.adapter.sim;

import org.jspecify.annotations.NullMarked;
