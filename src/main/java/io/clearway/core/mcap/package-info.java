/** The MCAP container (mcap.dev/spec), for JSON messages in small chunks with a CRC. A reader or a writer belongs to one thread. */
@NullMarked
package io.clearway.core.mcap;

import org.jspecify.annotations.NullMarked;
