// Pointer and keyboard input on the map.
/* exported Gestures */
"use strict";

class Gestures {
  /** The stroke being drawn with a tool: {from, to} in the world, and whether it is long enough to be a drag. */
  stroke = null;
  pointers = new Map();

  /** `onStroke` hears each finished click or drag made with a tool other than "pan". */
  constructor(view, onStroke) {
    this.view = view;
    const canvas = view.canvas;
    const at = (event) => [event.offsetX, event.offsetY];
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, at(event));
      // A second finger means a pinch, which must never send a robot anywhere.
      const draws = this.pointers.size === 1 && event.button === 0 && !event.shiftKey && this.tool !== "pan";
      this.stroke = draws ? { from: view.toWorld(at(event)), to: view.toWorld(at(event)), dragged: false } : null;
    });
    canvas.addEventListener(
      "pointermove",
      (event) => this.pointers.has(event.pointerId) && this.move(event.pointerId, at(event)),
    );
    for (const ending of ["pointerup", "pointercancel"]) {
      canvas.addEventListener(ending, (event) => {
        this.pointers.delete(event.pointerId);
        if (this.stroke && ending === "pointerup") onStroke(this.stroke);
        this.stroke = null;
      });
    }
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        view.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), at(event));
      },
      { passive: false },
    );
    canvas.addEventListener("keydown", (event) => this.press(event));
  }

  get tool() {
    return this.view.canvas.dataset.tool ?? "pan";
  }

  move(id, now) {
    const before = this.pointers.get(id);
    const other = [...this.pointers].find(([otherId]) => otherId !== id)?.[1];
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    this.pointers.set(id, now);
    if (this.stroke) {
      this.stroke.to = this.view.toWorld(now);
      this.stroke.dragged = apart(this.stroke.from, this.stroke.to) * this.view.scale > 12;
    } else if (other) {
      this.view.zoom(apart(now, other) / Math.max(1, apart(before, other)), other);
    } else {
      this.view.pan(now[0] - before[0], now[1] - before[1]);
    }
  }

  press(event) {
    const actions = {
      ArrowLeft: () => this.view.pan(40, 0),
      ArrowRight: () => this.view.pan(-40, 0),
      ArrowUp: () => this.view.pan(0, 40),
      ArrowDown: () => this.view.pan(0, -40),
      "+": () => this.view.zoom(1.25),
      "=": () => this.view.zoom(1.25),
      "-": () => this.view.zoom(0.8),
      0: () => this.view.refit(),
    };
    if (Object.hasOwn(actions, event.key) && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      actions[event.key]();
    }
  }
}
