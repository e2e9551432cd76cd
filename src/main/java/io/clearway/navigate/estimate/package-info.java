/** The pose filter. Runs on the control thread and allocates nothing; other threads feed it through a queue. */
@NullMarked
package io.clearway.navigate.estimate;

import org.jspecify.annotations.NullMarked;
