/** The commands, and the wiring of adapters to ports. */
@NullMarked
package io.clearway.app.cli;

import org.jspecify.annotations.NullMarked;
