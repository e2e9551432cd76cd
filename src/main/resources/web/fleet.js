// What is known about each site, learnt from MQTT messages alone. Anyone may have sent them, so each is checked.
/* global surveyIn, placed, robotColour */
/* exported Fleet, Site, seconds, HISTORY_SECONDS */
"use strict";

const STALE_SECONDS = 1.5;
const HISTORY_SECONDS = 30;
const MAX_EVENTS = 200;
const SLOW_PREFIX = "slow/";
const LIFETIME = /^.+\/lifetime\/(\d{1,9}(?:\.\d{1,9})?)$/;

const seconds = () => performance.now() / 1000;
const isPoint = (point) => Array.isArray(point) && point.length >= 2 && point.every(Number.isFinite);
const pointsIn = (list) => (Array.isArray(list) ? list.filter(isPoint) : []);
const textIn = (value) => (typeof value === "string" ? value.slice(0, 500) : "");
const speedIn = (zone) => (Number.isFinite(zone?.speed) && zone.speed > 0 ? zone.speed : undefined);
const nameIn = (level) => level.replace(/%(25|2F|2B|23)/g, (_, code) => String.fromCharCode(parseInt(code, 16)));

function shapesIn(list) {
  const shapes = (Array.isArray(list) ? list : []).map((shape) => ({
    points: pointsIn(shape?.points),
    radius: Number.isFinite(shape?.radius) ? shape.radius : 0,
    speed: speedIn(shape),
  }));
  return shapes.filter((shape) => shape.points.length);
}

/** A live obstacle's outline, or undefined if it has none. */
function zoneIn({ circle, box, polygon }) {
  if (isPoint(box?.center) && isPoint(box.size)) {
    const points = [
      [1, 1],
      [-1, 1],
      [-1, -1],
      [1, -1],
    ].map(([x, y]) => [(x * box.size[0]) / 2, (y * box.size[1]) / 2]);
    return placed({ points, radius: 0 }, [box.center[0], box.center[1], Number(box.yaw) || 0]);
  }
  return shapesIn([circle ? { points: [circle.center], radius: circle.radius } : { points: polygon }])[0];
}

function mapIn(body) {
  const bounds = pointsIn(body.bounds);
  const zones = [...shapesIn(body.keep_out_zones), ...shapesIn(body.slow_zones)];
  const map = { bounds: bounds.length === 2 ? bounds : null, obstacles: shapesIn(body.obstacles), zones };
  return { ...map, text: JSON.stringify(map) };
}

function sightIn(body, time) {
  const isTrack = (track) => isPoint([track?.x, track?.y, track?.vx, track?.vy, track?.radius]);
  const tracks = Array.isArray(body.tracks) ? body.tracks.filter(isTrack) : [];
  return { time, points: pointsIn(body.points), tracks, obstacles: shapesIn(body.obstacles) };
}

class Robot {
  constructor(name, colour) {
    Object.assign(this, {
      name,
      colour,
      footprint: [],
      info: {},
      history: [],
      heardAt: -Infinity,
      online: true,
      state: {},
    });
  }

  hear(subject, body, time) {
    if (subject === "status") this.online = body === "online";
    if (subject === "info") [this.info, this.footprint] = [body, shapesIn(body.footprint)];
    if (subject === "survey") {
      this.newestSurvey = body;
      surveyIn(body).then(
        (survey) => this.newestSurvey === body && (this.survey = survey),
        (error) => console.info("A survey was ignored:", error.message),
      );
    }
    if (subject === "sight") this.lastSight = sightIn(body, time);
    if (subject === "route") this.route = pointsIn(body.poses);
    if (subject === "state") {
      this.state = body;
      this.heardAt = time;
      if (isPoint([body.x, body.y, body.yaw])) this.pose = [body.x, body.y, body.yaw];
      this.history.push({ time, clearance: body.clearance, v: body.v, step: body.step_us });
      while (this.history[0].time < time - HISTORY_SECONDS) this.history.shift();
    }
    if (subject === "trajectory") {
      this.prediction = pointsIn(body.poses);
      this.claims = shapesIn(
        Array.isArray(body.claims) ? body.claims.filter((claim) => claim?.kind !== "pending") : [],
      );
      this.goal = pointsIn(body.home)[0];
      // Of a robot that is offline, this retained message is all there is.
      if (time - this.heardAt > STALE_SECONDS)
        this.pose = this.prediction.find((pose) => pose.length === 3) ?? this.pose;
    }
  }

  get mode() {
    if (!this.online) return "offline";
    return seconds() - this.heardAt > STALE_SECONDS ? "stale" : textIn(this.state.mode) || "unknown";
  }

  /** What the lidar sees now. An old scan would pass for a clear way. */
  get sight() {
    return seconds() - this.lastSight?.time < STALE_SECONDS ? this.lastSight : undefined;
  }

  get lost() {
    return this.mode === "offline" || this.mode === "stale";
  }

  get alarm() {
    return this.lost || this.mode === "estop" || this.mode === "fault" ? this.mode : "";
  }

  get detail() {
    if (this.lost)
      return Number.isFinite(this.heardAt)
        ? `last heard ${Math.round(seconds() - this.heardAt)} s ago`
        : "not heard from";
    const { x, y, v, reason } = this.state;
    return (
      textIn(reason) || (isPoint([x, y, v]) ? `x ${x.toFixed(2)}  y ${y.toFixed(2)} · ${v.toFixed(2)} m/s` : "no pose")
    );
  }
}

/** Null removes a zone. Undefined stands for a malformed message, which leaves the old zone in place. */
function hearZone(zones, name, outline, time) {
  const zone = outline === undefined ? zones.get(name) : outline;
  const lifetime = Number(LIFETIME.exec(name)?.[1]) || Infinity;
  if (zone) zones.set(name, { ...zone, until: time + lifetime });
  else zones.delete(name);
}

class Site {
  robots = new Map();
  zones = new Map();
  slowZones = new Map();
  events = [];

  hear(owner, subject, body, time) {
    if (owner === "obstacles") {
      hearZone(this.zones, subject, body === null ? null : zoneIn(body), time);
    } else if (owner === "all") {
      const outline = body === null ? null : speedIn(body) && zoneIn(body);
      if (subject.startsWith(SLOW_PREFIX))
        hearZone(this.slowZones, subject.slice(SLOW_PREFIX.length), outline && { ...outline, speed: body.speed }, time);
    } else if (body === null) {
      if (subject === "status") this.robots.delete(owner);
    } else if (subject === "event") {
      const when = new Date(Date.now() - (seconds() - time) * 1000);
      this.events.push({ when, robot: owner, type: textIn(body.event), reason: textIn(body.reason) });
      if (this.events.length > MAX_EVENTS) this.events.shift();
    } else {
      if (!this.robots.has(owner)) this.robots.set(owner, new Robot(owner, robotColour(this.robots.size)));
      const robot = this.robots.get(owner);
      if (subject === "map") robot.map = this.shared(mapIn(body));
      else robot.hear(subject, body, time);
    }
  }

  dropExpiredZones() {
    for (const zones of [this.zones, this.slowZones])
      zones.forEach((zone, name) => zone.until <= seconds() && zones.delete(name));
  }

  /** Equal maps are one object, so that picking another robot does not redraw or refit the view. */
  shared(map) {
    return [...this.robots.values()].find((robot) => robot.map?.text === map.text)?.map ?? map;
  }

  /** The map that the picked robot steers by; failing that, a live robot's before one that a dead robot left. */
  mapOf(picked) {
    const owners = [picked, ...this.robots.values()].filter((robot) => robot?.map);
    const owner = owners.find((robot) => !robot.lost) ?? owners[0];
    return (owner?.info.mapping && owner.survey) || (owner?.map ?? null);
  }
}

class Fleet {
  sites = new Map();
  brokerConnected = false;

  hear(topic, body, ageMillis) {
    if (topic === "$broker") {
      this.brokerConnected = body === true;
      return;
    }
    const [, site, owner, ...subject] = topic.split("/");
    if (!this.sites.has(nameIn(site))) {
      if (body === null) return;
      this.sites.set(nameIn(site), new Site());
    }
    this.sites.get(nameIn(site)).hear(nameIn(owner), subject.join("/"), body, seconds() - ageMillis / 1000);
  }
}
