// Draws what is not on the map: zones, and what a lidar sees. The dashboard and the replay share it.
/* global DANGER_COLOUR */
/* exported drawZones, drawSight, SLOW_COLOUR, MOVER_COLOUR */
"use strict";

const SLOW_COLOUR = "#c28a00";
const SCAN_COLOUR = "#e0245e";
const MOVER_COLOUR = "#6a3d9a";
const SENSED_COLOUR = "#16222f";
/** A track's arrow ends where it will be in so many seconds. */
const ARROW_SECONDS = 1;
/** A mask has too many pieces to outline and label each. */
const MAX_LABELLED = 30;

/** Draws convex shapes that are closed, or slow if they have a speed. */
function drawZones(view, pen, zones) {
  const few = zones.length <= MAX_LABELLED;
  const bySpeed = new Map();
  for (const zone of zones) (bySpeed.get(zone.speed) ?? bySpeed.set(zone.speed, []).get(zone.speed)).push(zone);
  for (const [speed, shapes] of bySpeed) {
    // The slower, the darker.
    const opacity = speed ? Math.min(0.35, 0.06 + 0.04 / speed) : 0.25;
    view.paint(pen, shapes, speed ? SLOW_COLOUR : DANGER_COLOUR, opacity, few ? 1.5 : 0);
    for (const { points } of speed ? shapes.slice(0, few ? undefined : 1) : []) {
      const [x, y] = view.toScreen([0, 1].map((axis) => points.reduce((sum, at) => sum + at[axis], 0) / points.length));
      const text = `${speed} m/s`;
      pen.fillStyle = "#6b4c00";
      pen.fillText(text, x - pen.measureText(text).width / 2, y + 4);
    }
  }
}

/** Draws {points, tracks, obstacles}: a scan's returns, what moves, and what is remembered. */
function drawSight(view, pen, { points, tracks, obstacles }) {
  view.paint(pen, obstacles, SENSED_COLOUR, 0.35, 1);
  pen.fillStyle = SCAN_COLOUR;
  for (const point of points) {
    const [x, y] = view.toScreen(point);
    pen.fillRect(x - 1.25, y - 1.25, 2.5, 2.5);
  }
  for (const { x, y, vx, vy, radius } of tracks) {
    view.paint(pen, [{ points: [[x, y]], radius }], MOVER_COLOUR, 0.25, 1.5);
    const tip = [x + vx * ARROW_SECONDS, y + vy * ARROW_SECONDS];
    const barb = (turn) =>
      [Math.cos, Math.sin].map((part, axis) => tip[axis] - (8 / view.scale) * part(Math.atan2(vy, vx) + turn));
    view.line(pen, [[x, y], tip, barb(0.5), tip, barb(-0.5)], MOVER_COLOUR, 2);
  }
}
