// Draws a world and its robots on a canvas. The dashboard and the replay share it.
/* global drawZones, drawSight, MOVER_COLOUR */
/* exported MapView, robotColour, freshContext, placed, DANGER_COLOUR */
"use strict";

const ROBOT_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b98000", "#3aa0d8", "#6a3d9a", "#7a7a00"];
const LOST_COLOUR = "#7d8794";
const DANGER_COLOUR = "#c81e1e";

const robotColour = (index) => ROBOT_COLOURS[index % ROBOT_COLOURS.length];

/** Gives a canvas one pixel per device pixel, and returns a cleared context that draws in CSS pixels. */
function freshContext(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const ratio = window.devicePixelRatio || 1;
  if (canvas.width !== Math.round(width * ratio) || canvas.height !== Math.round(height * ratio)) {
    canvas.width = Math.round(width * ratio);
    canvas.height = Math.round(height * ratio);
  }
  const pen = canvas.getContext("2d");
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.lineJoin = "round";
  pen.font = "12px system-ui, sans-serif";
  return pen;
}

/** A convex shape, {points, radius}, moved to a pose. */
function placed({ points, radius }, [x, y, yaw]) {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return { radius, points: points.map(([a, b]) => [x + cos * a - sin * b, y + sin * a + cos * b]) };
}

class MapView {
  constructor(canvas) {
    this.canvas = canvas;
    this.backdrop = document.createElement("canvas");
    this.centre = [0, 0];
    this.scale = 100;
    /** Whether the view still follows the world's size, as it does until the user moves it. */
    this.fitting = true;
  }

  toScreen([x, y]) {
    return [this.width / 2 + (x - this.centre[0]) * this.scale, this.height / 2 - (y - this.centre[1]) * this.scale];
  }

  toWorld([x, y]) {
    return [this.centre[0] + (x - this.width / 2) / this.scale, this.centre[1] - (y - this.height / 2) / this.scale];
  }

  pan(right, down) {
    this.fitting = false;
    this.centre = [this.centre[0] - right / this.scale, this.centre[1] + down / this.scale];
  }

  /** Zooms about a point of the screen. */
  zoom(factor, about = [this.width / 2, this.height / 2]) {
    const anchor = this.toWorld(about);
    this.scale = Math.min(20000, Math.max(0.5, this.scale * factor));
    const moved = this.toScreen(anchor);
    this.pan(about[0] - moved[0], about[1] - moved[1]);
  }

  fit({ map, robots }) {
    const poses = robots.filter((robot) => robot.pose).map((robot) => robot.pose);
    // Without walls to go by, the view would otherwise move under the pointer as the robots do.
    const key = [this.width, this.height, poses.length].join();
    if (this.fitted?.map === map && this.fitted?.key === key) return;
    this.fitted = { map, key };
    const around = poses.flatMap(([x, y]) => [
      [x - 2, y - 2],
      [x + 2, y + 2],
    ]);
    const points = map?.bounds ??
      map?.extent ?? [
        ...[...(map?.obstacles ?? []), ...(map?.hidden ?? [])].flatMap((shape) => shape.points),
        ...around,
      ];
    if (!points.length) return;
    const [low, high] = [Math.min, Math.max].map((pick) =>
      points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]),
    );
    this.scale = Math.max(
      0.5,
      Math.min((this.width - 40) / (high[0] - low[0]), (this.height - 96) / (high[1] - low[1])),
    );
    this.centre = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2 + 10 / this.scale];
  }

  /** Has `draw` called before the next frame, once however often this is asked. */
  request(draw) {
    this.requested ||= requestAnimationFrame(() => {
      this.requested = 0;
      draw();
    });
  }

  refit() {
    this.fitting = true;
    this.fitted = null;
  }

  /**
   * Draws {map, zones, visitors, robots, sketch}. A robot has a name, a colour and a footprint, and may have a pose, a route, a
   * prediction, claims, a sight, a goal, an alarm (a word to show), and the marks lost and selected.
   */
  draw(scene) {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    if (!this.width || !this.height) return;
    if (this.fitting) this.fit(scene);
    this.drawBackdrop(scene.map);
    const pen = freshContext(this.canvas);
    pen.drawImage(this.backdrop, 0, 0, this.width, this.height);
    drawZones(this, pen, scene.zones);
    this.paint(pen, scene.visitors ?? [], MOVER_COLOUR, 0.5, 1);
    scene.robots.forEach((robot) => robot.sight && drawSight(this, pen, robot.sight));
    scene.robots.forEach((robot) => this.drawPlans(pen, robot));
    const located = scene.robots.filter((robot) => robot.pose);
    located.forEach((robot) => this.drawBody(pen, robot));
    located.forEach((robot) => this.drawLabel(pen, robot));
    scene.sketch?.(pen, this);
    this.drawScale(pen);
  }

  /** The walls change only with the view, and a building has thousands. */
  drawBackdrop(map) {
    const key = [this.width, this.height, this.scale, ...this.centre, window.devicePixelRatio].join();
    if (this.backdropOf?.map === map && this.backdropOf?.key === key) return;
    this.backdropOf = { map, key };
    const pen = freshContext(this.backdrop, this.width, this.height);
    pen.save();
    if (map?.bounds) {
      const [[left, bottom], [right, top]] = map.bounds.map((corner) => this.toScreen(corner));
      pen.fillStyle = "#dfe5ec";
      pen.fillRect(0, 0, this.width, this.height);
      pen.beginPath();
      pen.rect(left, top, right - left, bottom - top);
      pen.clip();
      pen.clearRect(0, 0, this.width, this.height);
    }
    if (map?.picture) {
      const [[left, bottom], [right, top]] = map.extent.map((corner) => this.toScreen(corner));
      pen.fillStyle = "#dfe5ec";
      pen.fillRect(0, 0, this.width, this.height);
      pen.imageSmoothingEnabled = right - left < map.picture.width;
      pen.drawImage(map.picture, left, top, right - left, bottom - top);
      // The grid's lines go under the walls.
      pen.globalCompositeOperation = "darken";
    }
    const step = this.roundLength(60);
    const [low, high] = [this.toWorld([0, this.height]), this.toWorld([this.width, 0])];
    pen.fillStyle = "#eef2f6";
    for (let x = Math.ceil(low[0] / step) * step; x < high[0]; x += step)
      pen.fillRect(Math.round(this.toScreen([x, 0])[0]), 0, 1, this.height);
    for (let y = Math.ceil(low[1] / step) * step; y < high[1]; y += step)
      pen.fillRect(0, Math.round(this.toScreen([0, y])[1]), this.width, 1);
    (map?.obstacles ?? []).forEach((shape) => this.paint(pen, [shape], "#8794a3", 1, 0.6));
    (map?.hidden ?? []).forEach((shape) => this.paint(pen, [shape], "#4a5563", 1, 0.6));
    drawZones(this, pen, map?.zones ?? []);
    pen.restore();
  }

  drawPlans(pen, robot) {
    const colour = robot.lost ? LOST_COLOUR : robot.colour;
    this.paint(pen, robot.claims ?? [], colour, robot.lost ? 0.3 : 0.13, 0);
    if (robot.lost) return;
    this.line(pen, robot.route ?? [], colour, 1.3, [6, 5]);
    this.line(pen, robot.prediction ?? [], colour, 3.5);
    if (robot.goal) {
      const [x, y] = this.toScreen(robot.goal);
      pen.beginPath();
      pen.arc(x, y, 7, 0, 2 * Math.PI);
      pen.moveTo(x + 1.5, y);
      pen.arc(x, y, 1.5, 0, 2 * Math.PI);
      Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
      pen.stroke();
    }
  }

  drawBody(pen, robot) {
    const parts = robot.footprint.map((part) => placed(part, robot.pose));
    if (robot.selected)
      this.paint(
        pen,
        parts.map((part) => ({ ...part, radius: part.radius + 4 / this.scale })),
        robot.colour,
        0.3,
        0,
      );
    pen.setLineDash(robot.lost ? [4, 3] : []);
    this.paint(pen, parts, robot.lost ? LOST_COLOUR : robot.colour, robot.lost ? 0.1 : 0.9, 1.5);
    pen.setLineDash([]);
    const size = Math.max(4, Math.min(9, 0.25 * this.reach(robot))) / this.scale;
    const nose = placed(
      {
        points: [
          [-0.5 * size, 0.7 * size],
          [0.6 * size, 0],
          [-0.5 * size, -0.7 * size],
        ],
      },
      robot.pose,
    ).points;
    this.line(pen, nose, "#16222f", 3.5);
    this.line(pen, nose, "#fff", 1.8);
  }

  drawLabel(pen, robot) {
    const text = robot.alarm ? `${robot.name} · ${robot.alarm.toUpperCase()}` : robot.name;
    const [x, y] = this.toScreen(robot.pose);
    const top = y - Math.min(this.reach(robot), 60) - 22;
    const width = pen.measureText(text).width + 12;
    pen.fillStyle = robot.lost ? "#16222f" : robot.alarm ? DANGER_COLOUR : "#ffffffd0";
    pen.beginPath();
    pen.roundRect(x - width / 2, top, width, 18, 9);
    pen.fill();
    pen.fillStyle = robot.alarm ? "#fff" : "#16222f";
    pen.fillText(text, x - width / 2 + 6, top + 13);
  }

  drawScale(pen) {
    const length = this.roundLength(60);
    pen.fillStyle = "#16222f";
    pen.fillRect(14, this.height - 13, length * this.scale, 2);
    pen.fillText(length < 1 ? `${+(length * 100).toPrecision(3)} cm` : `${length} m`, 14, this.height - 18);
  }

  /** The robot's radius on the screen. */
  reach(robot) {
    return (
      this.scale *
      Math.max(0, ...robot.footprint.flatMap((part) => part.points.map(([x, y]) => Math.hypot(x, y) + part.radius)))
    );
  }

  /** The least length of 1, 2 or 5 times a power of ten that covers so many pixels. */
  roundLength(pixels) {
    const power = 10 ** Math.floor(Math.log10(pixels / this.scale));
    return [1, 2, 5, 10].map((lead) => lead * power).find((length) => length * this.scale >= pixels) ?? 10 * power;
  }

  /** Fills convex shapes, each grown by its radius, as one area. */
  paint(pen, shapes, colour, opacity, lineWidth) {
    pen.beginPath();
    for (const { points, radius } of shapes) {
      const corners = points.map((point) => this.toScreen(point));
      const outward = (a, b) => Math.atan2(b[0] - a[0], a[1] - b[1]);
      const path = corners.length > 1 && radius > 0;
      corners.forEach((corner, i) => {
        const from = path ? outward(corners.at(i - 1), corner) : 2 * Math.PI;
        const to = path ? outward(corner, corners[(i + 1) % corners.length]) : 0;
        const grown = Math.max(0, radius * this.scale);
        if (i === 0) pen.moveTo(corner[0] + grown * Math.cos(from), corner[1] + grown * Math.sin(from));
        // Rounding can bend a straight corner the wrong way, which would draw a whole circle.
        if (grown > 0 && (corners.length < 3 || Math.sin(from - to) >= 0)) pen.arc(...corner, grown, from, to, true);
        else pen.lineTo(corner[0] + grown * Math.cos(to), corner[1] + grown * Math.sin(to));
      });
      pen.closePath();
    }
    Object.assign(pen, { fillStyle: colour, strokeStyle: colour, globalAlpha: opacity });
    pen.fill();
    pen.globalAlpha = 1;
    if (lineWidth) {
      pen.lineWidth = lineWidth;
      pen.stroke();
    }
  }

  line(pen, points, colour, lineWidth, dashes = []) {
    pen.beginPath();
    points.forEach((point) => pen.lineTo(...this.toScreen(point)));
    Object.assign(pen, { strokeStyle: colour, lineWidth });
    pen.setLineDash(dashes);
    pen.stroke();
    pen.setLineDash([]);
  }
}
