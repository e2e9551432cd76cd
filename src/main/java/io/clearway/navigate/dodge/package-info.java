/**
 * Short routes round moving things, found by trying manoeuvres a few seconds ahead. They only feed the controller,
 * which keeps its barriers and its safety check. Pure logic for one thread, never the control thread.
 */
@NullMarked
package io.clearway.navigate.dodge;

import org.jspecify.annotations.NullMarked;
