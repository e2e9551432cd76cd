/** Scans to obstacles, tracks and ground that was seen free. Pure logic for one thread, never the control thread. */
@NullMarked
package io.clearway.navigate.sense;

import org.jspecify.annotations.NullMarked;
