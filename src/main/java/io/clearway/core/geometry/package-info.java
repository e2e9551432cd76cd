/**
 * Convex shapes, their closest points, and a spatial index. Shapes in a {@link io.clearway.core.geometry.World} or a
 * {@link io.clearway.core.geometry.Body} never change and any thread may read them; a placed copy belongs to one thread.
 */
@NullMarked
package io.clearway.core.geometry;

import org.jspecify.annotations.NullMarked;
