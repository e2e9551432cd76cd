/**
 * What all real bases share: the interface that an adapter implements, the calibrated model that makes a drive of it, and
 * the hand-over to a bus's own thread. What the control thread calls neither allocates nor waits.
 */
@NullMarked
package io.clearway.adapter.base;

import org.jspecify.annotations.NullMarked;
