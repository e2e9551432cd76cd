/**
 * The public Java API, for running the controller in a loop of your own. No other package is public API. Start with
 * {@link io.clearway.api.Navigator}. Units are metres, seconds and radians.
 */
@NullMarked
package io.clearway.api;

import org.jspecify.annotations.NullMarked;
