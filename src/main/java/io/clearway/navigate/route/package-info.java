/**
 * Searches a route that the real footprint can drive, then smooths and times it. Runs on a worker thread, allocates
 * freely, and counts its budgets in steps so that one request always gives one answer.
 */
@NullMarked
package io.clearway.navigate.route;

import org.jspecify.annotations.NullMarked;
