// The selected robot's places and progress, and the mission that is being drawn for it.
/* global byId, element, setText, syncRows */
/* exported Missions */
"use strict";

const STAYS = [
  ["pass", undefined],
  ["stop", 0],
  ["wait 5 s", 5],
  ["wait 30 s", 30],
  ["wait 2 min", 120],
  ["until resumed", "resume"],
];
/** Pixels within which a click means a named place. */
const SNAP = 12;
const PLACE_COLOUR = "#4a5563";

class Missions {
  /** Each is {at, where, stay}: its point on the map, its keys in the message, and an index into STAYS. */
  steps = [];

  constructor(view, selected, send) {
    Object.assign(this, { view, selected });
    this.send = (action, details) => selected() && send(action, { robot: selected().name, ...details });
    for (const action of ["pause", "resume"]) byId(action).addEventListener("click", () => this.send(action));
    byId("mission-clear").addEventListener("click", () => (this.steps = []));
    byId("mission-form").addEventListener("submit", (event) => {
      event.preventDefault();
      const action = event.submitter?.name || "mission";
      const laps = event.target.elements.laps.value;
      const steps = this.steps.map(({ where, stay }) => ({ ...where, wait: STAYS[stay][1] }));
      const repeat = action === "append" ? undefined : Number(laps) || laps;
      if (steps.length) this.send(action, { mission: { steps, repeat } });
    });
  }

  get places() {
    const list = this.selected()?.info.places;
    const isPlace = (place) => typeof place?.name === "string" && [place.x, place.y].every(Number.isFinite);
    return Array.isArray(list) ? list.filter(isPlace) : [];
  }

  add([x, y], yaw) {
    const place = this.places.find((near) => Math.hypot(near.x - x, near.y - y) * this.view.scale < SNAP);
    const round = (value) => Math.round(value * 1000) / 1000;
    const where = place ? { place: place.name } : { x: round(x), y: round(y) };
    this.steps.push({
      at: place ? [place.x, place.y] : [x, y],
      where: yaw === undefined ? where : { ...where, yaw: round(yaw) },
      stay: yaw === undefined ? 0 : 1,
    });
  }

  show() {
    const state = this.selected()?.state ?? {};
    byId("underway").hidden = ![state.step, state.steps, state.distance_left, state.time_left].every(Number.isFinite);
    if (!byId("underway").hidden) {
      const lap = state.lap > 1 ? `lap ${state.lap}, ` : "";
      const left = `${state.distance_left.toFixed(1)} m, ${Math.round(state.time_left)} s left`;
      const step = state.steps > 1 ? `step ${state.step} of ${state.steps} · ` : "";
      setText(byId("progress"), lap + step + left);
    }
    const names = [...new Set(this.places.map((place) => place.name))];
    syncRows(byId("places"), names, (name) => {
      const button = element("button", "", name);
      button.addEventListener("click", () => this.send("goal", { goal: { place: name } }));
      return button;
    });
    setText(byId("mission-count"), `(${this.steps.length})`);
    syncRows(
      byId("steps"),
      this.steps,
      (step) => this.rowOf(step),
      (row, step) => {
        const name = step.where.place ?? step.at.map((value) => value.toFixed(2)).join(", ");
        setText(row.firstChild, `${this.steps.indexOf(step) + 1}. ${name}`);
      },
    );
  }

  rowOf(step) {
    const stay = element("select", "", ...STAYS.map(([label]) => new Option(label)));
    stay.setAttribute("aria-label", "What to do there");
    stay.options[0].disabled = "yaw" in step.where;
    stay.selectedIndex = step.stay;
    stay.addEventListener("change", () => (step.stay = stay.selectedIndex));
    const remove = element("button", "", "Remove");
    remove.addEventListener("click", () => (this.steps = this.steps.filter((other) => other !== step)));
    return element("li", "", element("span", ""), stay, remove);
  }

  draw(pen) {
    const colour = this.selected()?.colour ?? PLACE_COLOUR;
    const mark = (at, pixels, fill, opacity, label, rise) => {
      this.view.paint(pen, [{ points: [at], radius: pixels / this.view.scale }], fill, opacity, 1.5);
      const [x, y] = this.view.toScreen(at);
      pen.fillText(label, x + 9, y - rise);
    };
    this.places.forEach(({ name, x, y }) => mark([x, y], 3, PLACE_COLOUR, 1, name, -14));
    const points = this.steps.map((step) => step.at);
    this.view.line(pen, points, colour, 1, [2, 4]);
    this.steps.forEach(({ at, stay }, index) => mark(at, 6, colour, stay ? 1 : 0.15, `${index + 1}`, 6));
  }
}
