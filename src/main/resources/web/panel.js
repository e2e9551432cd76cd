// The lists beside the map. Text from MQTT only ever goes into textContent.
/* exported byId, element, syncRows, setText, showRobots, showZones, showEvents, showSites */
"use strict";

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** Keeps a list's children in step with keys. Rows are kept, so that focus and clicks survive an update. */
function syncRows(list, keys, create, update = () => {}) {
  const rows = (list.rows ??= new Map());
  const wanted = new Set(keys);
  for (const [key, row] of rows) {
    if (!wanted.has(key)) {
      row.remove();
      rows.delete(key);
    }
  }
  keys.forEach((key, index) => {
    if (!rows.has(key)) {
      rows.set(key, create(key));
      list.insertBefore(rows.get(key), list.children[index] ?? null);
    }
    update(rows.get(key), key);
  });
}

function showRobots(robots, selected, onSelect) {
  const names = [...robots.keys()].sort((a, b) => a.localeCompare(b, undefined, { numeric: true }));
  byId("nobody").hidden = names.length > 0;
  const create = (name) => {
    const button = element(
      "button",
      "robot",
      element("span", "dot"),
      element("span", "name", name),
      element("span", "badge"),
      element("span", "detail"),
    );
    button.addEventListener("click", () => onSelect(name));
    return element("li", "", button);
  };
  syncRows(byId("robots"), names, create, (row, name) => {
    const robot = robots.get(name);
    const [dot, , badge, detail] = row.firstChild.children;
    row.firstChild.setAttribute("aria-pressed", robot === selected);
    row.firstChild.classList.toggle("lost", robot.lost);
    dot.style.background = robot.colour;
    badge.dataset.mode = robot.mode;
    setText(badge, robot.mode);
    setText(detail, robot.detail);
  });
  byId("selected").hidden = !selected;
  setText(byId("selected-name"), selected?.name ?? "");
}

/** Fills the card of one kind of zone, which is "zone" or "slow". */
function showZones(kind, zones, onRemove) {
  setText(byId(`${kind}-count`), `(${zones.size})`);
  const create = (name) => {
    const remove = element("button", "", "Remove");
    remove.setAttribute("aria-label", `Remove ${name}`);
    remove.addEventListener("click", () => onRemove(name));
    return element("li", "", element("span", ""), remove);
  };
  syncRows(byId(`${kind}s`), [...zones.keys()], create, (row, name) => {
    const { speed } = zones.get(name);
    setText(row.firstChild, speed ? `${name} · ${speed} m/s` : name);
  });
}

function showEvents(events) {
  syncRows(byId("events"), [...events].reverse(), ({ when, robot, type, reason }) => {
    const bad = ["failed", "fault", "estop", "refused"].includes(type);
    return element(
      "li",
      bad ? "bad" : "",
      element("time", "", when.toLocaleTimeString([], { hour12: false })),
      element("b", "", robot),
      ` ${type}${reason && ": "}${reason}`,
    );
  });
}

function showSites(names, current) {
  syncRows(byId("site"), names, (name) => new Option(name, name));
  byId("site").hidden = names.length < 2;
  byId("site").value = current;
}
