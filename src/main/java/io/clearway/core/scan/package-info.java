/** What a 2-D lidar measures. A scan is a buffer that belongs to one thread at a time. */
@NullMarked
package io.clearway.core.scan;

import org.jspecify.annotations.NullMarked;
