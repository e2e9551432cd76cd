// Plays a recorded run, with a time slider.
/* global MapView, Gestures, robotColour, drawChart, placed */
"use strict";

const run = JSON.parse(document.getElementById("run").textContent);
run.map.zones = [...run.map.slow_zones, ...run.map.keep_out_zones];
const slider = document.getElementById("time");
const playButton = document.getElementById("play");
const mapView = new MapView(document.getElementById("map"));
const lastSample = run.robots[0].samples.length - 1;
let shownRobot = 0;
/** While playing: the clock's reading at the run's time zero. */
let playingSince = null;

function setPlaying(playing) {
  if (playing && slider.valueAsNumber === lastSample) slider.value = 0;
  playingSince = playing ? performance.now() - slider.valueAsNumber * run.dt * 1000 : null;
  playButton.textContent = playing ? "Pause" : "Play";
}

function addRobotRow(robot, index) {
  const button = document.createElement("button");
  const [dot, name, detail] = ["dot", "name", "detail"].map((className) =>
    Object.assign(document.createElement("span"), { className }),
  );
  dot.style.background = robotColour(index);
  name.textContent = robot.id;
  detail.textContent = robot.summary.slice(robot.id.length + 2);
  button.className = "robot";
  button.append(dot, name, detail);
  button.addEventListener("click", () => (shownRobot = index));
  document.getElementById("robots").appendChild(document.createElement("li")).append(button);
  return button;
}

const robotRows = run.robots.map(addRobotRow);

/** A hidden thing's pieces at a time, moved along its path if it has one. */
function piecesAt({ pieces, path }, now) {
  const next = path.findIndex(([time]) => time > now);
  const [from, to] = next > 0 ? [path[next - 1], path[next]] : [path.at(next) ?? [0, 0, 0]];
  const shift = (axis) => from[axis] + (to ? ((to[axis] - from[axis]) * (now - from[0])) / (to[0] - from[0]) : 0);
  return pieces.map((piece) => placed(piece, [shift(1), shift(2), 0]));
}

function drawFrame() {
  requestAnimationFrame(drawFrame);
  if (playingSince !== null) {
    slider.value = (performance.now() - playingSince) / 1000 / run.dt;
    if (slider.valueAsNumber === lastSample) setPlaying(false);
  }
  const sample = slider.valueAsNumber;
  const now = sample * run.dt;
  document.getElementById("clock").textContent = `${now.toFixed(1)} s`;
  robotRows.forEach((row, index) => row.setAttribute("aria-pressed", index === shownRobot));
  mapView.draw({
    map: run.map,
    zones: run.appearing.filter((zone) => zone.time <= now && now < zone.until),
    visitors: run.visitors.filter((one) => one.time <= now && now < one.until).flatMap((one) => piecesAt(one, now)),
    robots: run.robots.map((robot, index) => ({
      name: robot.id,
      colour: robotColour(index),
      footprint: robot.footprint,
      goal: robot.goal,
      pose: robot.samples[sample],
      route: robot.samples.slice(sample),
      selected: index === shownRobot,
    })),
  });
  const common = { colour: robotColour(shownRobot), from: 0, to: lastSample * run.dt, now };
  const series = (column, scale) =>
    run.robots[shownRobot].samples.map((row, index) => [index * run.dt, row[column] * scale]);
  drawChart(document.getElementById("chart-clearance"), {
    ...common,
    title: "Clearance",
    unit: "mm",
    digits: 0,
    points: series(4, 1000),
  });
  drawChart(document.getElementById("chart-speed"), {
    ...common,
    title: "Speed",
    unit: "m/s",
    digits: 2,
    points: series(3, 1),
  });
}

document.title = `${run.name} · Clearway replay`;
document.getElementById("title").textContent = run.name;
slider.max = lastSample;
slider.addEventListener("input", () => setPlaying(false));
playButton.addEventListener("click", () => setPlaying(playingSince === null));
new Gestures(mapView, () => {});
drawFrame();
