// The live dashboard: wires the server, the fleet, the map and the panels together.
/* global MapView, Server, Gestures, Fleet, Site, seconds, HISTORY_SECONDS, DANGER_COLOUR, placed, drawChart */
/* global Missions, Steering, SLOW_COLOUR, byId, setText, showRobots, showZones, showEvents, showSites */
"use strict";

const view = new MapView(byId("map"));
const server = new Server(askToken);
const gestures = new Gestures(view, finishStroke);
const NOWHERE = new Site();
const TOUCH = matchMedia("(pointer: coarse)").matches;
let fleet = new Fleet();
let siteName = null;
let selectedName = null;
let trouble = { text: "", until: 0 };

const site = () => fleet.sites.get(siteName) ?? NOWHERE;
const selected = () => site().robots.get(selectedName);

/** By hand a robot goes at half of its limits, and no faster than these, in m/s and rad/s. */
const HAND_SPEED = 0.5;
const HAND_TURN_RATE = 1.2;
const steering = new Steering(byId("pad"), selected, ({ name, info }, ahead, left) => {
  const gentle = (limit, most) => Math.min(most, limit / 2 || 0);
  const drive = { v: ahead * gentle(info.speed, HAND_SPEED), omega: left * gentle(info.turn_rate, HAND_TURN_RATE) };
  return send("drive", { robot: name, drive });
});

const missions = new Missions(view, selected, send);

function askToken() {
  const dialog = byId("login");
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.querySelector("input").value.trim()), { once: true }),
  );
}

async function send(action, details, toSite = siteName) {
  try {
    await server.send({ site: toSite, action, ...details });
  } catch (error) {
    trouble = {
      text: `The ${action === "estop" ? "STOP" : action.replace("_", " ")} was not sent: ${error.message}`,
      until: seconds() + 8,
    };
  }
}

function stopAll() {
  steering.letGo();
  for (const name of fleet.sites.keys()) send("estop", { robot: "all" }, name);
}

/** A number field would drop a decimal comma, and read 1,5 as 15. */
const numberIn = (input) => parseFloat(input.value.replace(",", "."));

/** The kinds of zone, by the name of their tool and their card. */
const ZONES = {
  zone: { action: "zone", colour: DANGER_COLOUR, extra: () => ({}), of: () => site().zones },
  slow: {
    action: "slow_zone",
    colour: SLOW_COLOUR,
    extra: () => ({ speed: numberIn(byId("slow-speed")) }),
    of: () => site().slowZones,
  },
};

function addZone(kind, center, size) {
  const name = `${kind}-${Date.now().toString(36).slice(-6)}`;
  send(ZONES[kind].action, { name, shape: { box: { center, size }, ...ZONES[kind].extra() } });
  byId(`${kind}-card`).open = true;
}

function finishStroke({ from, to, dragged }) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  if (gestures.tool in ZONES) {
    if (dragged)
      addZone(
        gestures.tool,
        [from[0] + dx / 2, from[1] + dy / 2],
        [Math.abs(dx), Math.abs(dy)].map((side) => Math.max(side, 0.01)),
      );
    return;
  }
  if (gestures.tool === "mission") return missions.add(from, dragged ? Math.atan2(dy, dx) : undefined);
  if (gestures.tool === "pose") {
    if (dragged && selected()) {
      send("pose", { robot: selectedName, pose: { x: from[0], y: from[1], yaw: Math.atan2(dy, dx) } });
      chooseTool("pan");
    }
    return;
  }
  // A click on a robot picks it; nobody means to send another robot into it.
  const under = [...site().robots.values()].find(
    (robot) =>
      robot.pose &&
      Math.hypot(robot.pose[0] - from[0], robot.pose[1] - from[1]) * view.scale < Math.max(8, 0.6 * view.reach(robot)),
  );
  if (under && !(dragged && under === selected())) selectedName = under.name;
  else if (selected())
    send("goal", {
      robot: selectedName,
      goal: { x: from[0], y: from[1], ...(dragged && { yaw: Math.atan2(dy, dx) }) },
    });
}

function sketch(pen) {
  missions.draw(pen);
  if (!gestures.stroke?.dragged) return;
  const { from, to } = gestures.stroke;
  if (gestures.tool in ZONES) {
    view.paint(
      pen,
      [{ points: [from, [to[0], from[1]], to, [from[0], to[1]]], radius: 0 }],
      ZONES[gestures.tool].colour,
      0.15,
      1,
    );
  } else if (selected()) {
    const pose = [...from, Math.atan2(to[1] - from[1], to[0] - from[0])];
    view.paint(
      pen,
      selected().footprint.map((part) => placed(part, pose)),
      selected().colour,
      0.25,
      1,
    );
    view.line(pen, [from, to], selected().colour, 2);
  }
}

function chooseTool(tool) {
  byId("map").dataset.tool = tool;
  if (tool === "mission") byId("mission-card").open = true;
  if (tool === "slow") byId("slow-card").open = true;
  document
    .querySelectorAll("button[data-tool]")
    .forEach((button) => button.setAttribute("aria-pressed", button.dataset.tool === tool));
}

function onSubmit(id, handler) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    handler((name) => numberIn(event.target.elements[name]), event.submitter?.name);
  });
}

function showCharts() {
  const now = seconds();
  const common = { colour: selected()?.colour, from: now - HISTORY_SECONDS, to: now, now };
  const series = (key, scale) =>
    (selected()?.history ?? []).map((sample) => [
      sample.time,
      Number.isFinite(sample[key]) ? sample[key] * scale : NaN,
    ]);
  drawChart(byId("chart-clearance"), {
    ...common,
    title: "Clearance",
    unit: "mm",
    digits: 0,
    points: series("clearance", 1000),
  });
  drawChart(byId("chart-speed"), { ...common, title: "Speed", unit: "m/s", digits: 2, points: series("v", 1) });
  drawChart(byId("chart-step"), { ...common, title: "Step time", unit: "µs", digits: 0, points: series("step", 1) });
}

function showPanels() {
  if (!fleet.sites.has(siteName)) siteName = fleet.sites.keys().next().value ?? siteName;
  // Once a robot is picked, a click never goes to another one unasked.
  selectedName ??= site().robots.keys().next().value ?? null;
  const outage = !server.connected
    ? "No connection to the dashboard's server"
    : fleet.brokerConnected
      ? ""
      : "No connection to the broker";
  const warning =
    seconds() < trouble.until
      ? trouble.text
      : outage && seconds() > 2
        ? `${outage}. What you see is old, and commands cannot be sent. Trying again.`
        : "";
  setText(byId("link"), outage ? "Disconnected" : "Live");
  byId("link").classList.toggle("live", !outage);
  setText(byId("alert"), warning);
  byId("alert").hidden = !warning;
  const hints = {
    goal: selected()
      ? `${TOUCH ? "Tap" : "Click"} to send ${selectedName} there; drag for a heading`
      : "Pick a robot to send",
    mission: `${TOUCH ? "Tap" : "Click"} each point in turn; drag for a stop with a heading`,
    zone: "Drag a rectangle that robots must keep out of",
    slow: `Drag a rectangle in which robots must keep to ${byId("slow-speed").value} m/s`,
    pose: `Press where ${selectedName} is, and drag the way that it faces`,
    pan: "Drag to pan; choose Goal to send a robot",
  };
  setText(byId("hint"), hints[gestures.tool]);
  byId("place").hidden = byId("place-here").hidden = !selected()?.info.locates;
  byId("save-map").hidden = !selected()?.info.mapping;
  showSites([...fleet.sites.keys()], siteName);
  showRobots(site().robots, selected(), (name) => (selectedName = name));
  site().dropExpiredZones();
  for (const [kind, { action, of }] of Object.entries(ZONES)) showZones(kind, of(), (name) => send(action, { name }));
  missions.show();
  showEvents(site().events);
  showCharts();
  view.request(drawMap);
}

function drawMap() {
  const robots = [...site().robots.values()];
  robots.forEach((robot) => (robot.selected = robot === selected()));
  view.draw({
    map: site().mapOf(selected()),
    zones: [...site().slowZones.values(), ...site().zones.values()],
    robots,
    sketch,
  });
}

const clicks = {
  "stop-all": stopAll,
  "reset-all": () => send("reset", { robot: "all" }),
  stop: () => send("estop", { robot: selectedName }),
  cancel: () => send("cancel", { robot: selectedName }),
  reset: () => send("reset", { robot: selectedName }),
  "save-map": () => send("save_map", { robot: selectedName }),
  "zoom-in": () => view.zoom(1.4),
  "zoom-out": () => view.zoom(1 / 1.4),
  fit: () => view.refit(),
};
Object.entries(clicks).forEach(([id, action]) => byId(id).addEventListener("click", action));
document
  .querySelectorAll("button[data-tool]")
  .forEach((button) => button.addEventListener("click", () => chooseTool(button.dataset.tool)));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    gestures.stroke = null;
    stopAll();
  }
});
byId("site").addEventListener("change", (event) => {
  [siteName, selectedName] = [event.target.value, null];
  view.refit();
});
onSubmit("goal-form", (value, button) => {
  const heading = Number.isNaN(value("heading")) ? {} : { yaw: (value("heading") * Math.PI) / 180 };
  const action = button === "pose" ? "pose" : "goal";
  send(action, { robot: selectedName, [action]: { x: value("x"), y: value("y"), ...heading } });
});
for (const kind of Object.keys(ZONES))
  onSubmit(`${kind}-form`, (value) => addZone(kind, [value("x"), value("y")], [value("side"), value("side")]));

// On a touch screen, a swipe that was meant to scroll must not send a robot off.
chooseTool(TOUCH ? "pan" : "goal");
server.listen(
  () => (fleet = new Fleet()),
  (...message) => fleet.hear(...message),
);
setInterval(showPanels, 100);
for (const input of ["pointermove", "wheel", "keydown"])
  byId("map").addEventListener(input, () => view.request(drawMap), { passive: true });
