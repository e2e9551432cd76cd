/**
 * Scans to poses on a known map: tracking, and finding the place with no start. These are step functions with no thread
 * or clock of their own, and each object belongs to one thread, never the control thread.
 */
@NullMarked
package io.clearway.navigate.locate;

import org.jspecify.annotations.NullMarked;
