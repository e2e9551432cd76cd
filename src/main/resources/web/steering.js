// Driving by hand, with the keys W, A, S and D or with a pad. The robot stops by itself when the commands do.
/* exported Steering */
"use strict";

/** Shares of full speed: ahead, and to the left. */
const STEERING_KEYS = { KeyW: [1, 0], KeyS: [-1, 0], KeyA: [0, 1], KeyD: [0, -1] };
const STEERING_MILLIS = 100;
/** The share of the pad's half-width that does nothing, so that a thumb can drive straight. */
const PAD_SLACK = 0.2;

class Steering {
  keys = new Set();
  touch = null;
  /** The robot that is being steered. */
  driven = null;
  sending = false;

  /** `pick` gives the robot to steer, if any, and `send(robot, ahead, left)` resolves when a command has gone. */
  constructor(pad, pick, send) {
    Object.assign(this, { pad, pick, send });
    document.addEventListener("keydown", (event) => {
      const typing = event.target.closest("input, select, dialog") || event.ctrlKey || event.metaKey || event.altKey;
      // A key that is held through a stop must be pressed again.
      if (typing) this.letGo();
      else if (!event.repeat && Object.hasOwn(STEERING_KEYS, event.code)) this.change(() => this.keys.add(event.code));
    });
    document.addEventListener("keyup", (event) => this.change(() => this.keys.delete(event.code)));
    pad.addEventListener("pointerdown", (event) => {
      pad.setPointerCapture(event.pointerId);
      this.change(() => (this.touch = this.sharesAt(event)));
    });
    pad.addEventListener("pointermove", (event) => (this.touch &&= this.sharesAt(event)));
    pad.addEventListener("lostpointercapture", () => this.letGo());
    pad.addEventListener("contextmenu", (event) => event.preventDefault());
    // A page that has lost the focus never hears the key come up.
    window.addEventListener("blur", () => this.letGo());
    document.addEventListener("visibilitychange", () => this.letGo());
    setInterval(() => this.tick(), STEERING_MILLIS);
  }

  sharesAt({ offsetX, offsetY }) {
    const share = (along, size) => {
      const raw = Math.max(-1, Math.min(1, 1 - (2 * along) / size));
      return Math.round((10 * Math.sign(raw) * Math.max(0, Math.abs(raw) - PAD_SLACK)) / (1 - PAD_SLACK)) / 10;
    };
    return [share(offsetY, this.pad.clientHeight), share(offsetX, this.pad.clientWidth)];
  }

  change(action) {
    if (action()) this.tick();
  }

  letGo() {
    this.keys.clear();
    this.touch = null;
    this.tick();
  }

  async tick() {
    if (this.driven && this.driven !== this.pick()) [this.keys, this.touch] = [new Set(), null];
    const [ahead, left] =
      this.touch ??
      [...this.keys].map((key) => STEERING_KEYS[key]).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    this.pad.style.setProperty("--ahead", ahead);
    this.pad.style.setProperty("--left", left);
    const robot = this.driven ?? (ahead || left ? this.pick() : null);
    // One at a time, so that commands cannot pile up on a slow link and arrive after the hand has let go.
    if (!robot || this.sending) return;
    this.driven = ahead || left ? robot : null;
    this.sending = true;
    await this.send(robot, ahead, left);
    this.sending = false;
  }
}
