/** The paper's Table II protocol, for this machine. */
@NullMarked
package io.clearway.bench;

import org.jspecify.annotations.NullMarked;
