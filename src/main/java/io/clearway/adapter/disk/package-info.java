/** Where recordings are kept. Runs on the recorder's thread. */
@NullMarked
package io.clearway.adapter.disk;

import org.jspecify.annotations.NullMarked;
