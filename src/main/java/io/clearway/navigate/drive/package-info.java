/** From body rates to wheel commands, 100 times a second. Runs on the control thread and allocates nothing. */
@NullMarked
package io.clearway.navigate.drive;

import org.jspecify.annotations.NullMarked;
