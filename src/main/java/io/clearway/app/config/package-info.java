/** Reads scenarios, robot configs and maps as people save them, and writes files whole or not at all. */
@NullMarked
package io.clearway.app.config;

import org.jspecify.annotations.NullMarked;
