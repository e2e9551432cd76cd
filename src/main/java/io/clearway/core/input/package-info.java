/** Checked access to values that came from a file or a message, with errors that say where and what to do. */
@NullMarked
package io.clearway.core.input;

import org.jspecify.annotations.NullMarked;
