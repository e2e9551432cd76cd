/** The paper's Table II protocol, for this machine. */
@NullMarked
package io.clearway.app.bench;

import org.jspecify.annotations.NullMarked;
