/**
 * Right of way and claims, as pure logic with no clock, thread or socket of its own. The supervisor's thread calls it,
 * except for {@link io.clearway.navigate.fleet.Strategy}, which runs on the route worker. docs/fleet.md has the safety argument.
 */
@NullMarked
package io.clearway.navigate.fleet;

import org.jspecify.annotations.NullMarked;
