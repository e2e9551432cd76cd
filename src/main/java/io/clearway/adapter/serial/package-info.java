/** Serial ports, through jSerialComm. Each device is served by a thread of its own, never by the control thread. */
@NullMarked
package io.clearway.adapter.serial;

import org.jspecify.annotations.NullMarked;
