// The browser's own slider, over a scale of round values, with a box in which its value can be typed.

import * as drag from "../drag/drag.js";
import { busy, component } from "../shared/component.js";
import { make, say } from "../shared/dom.js";
import { tenTo } from "../shared/powers.js";
import * as dock from "./dock.js";
import { Track, written } from "./track.js";

const CATCH_PIXELS = 1.6;
const PAUSE_MS = 250; // after a key, since another often follows
/** @type {Record<string, number>} stops for each key */
const KEYS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 6, PageDown: -6, End: 1e6, Home: -1e6 };

/** @param {number} value */
const shown = (value) => (Number.isFinite(value) ? String(Number(value.toPrecision(6))) : "∞");

/** @param {number} value @param {NonNullable<SliderData["aside"]>} aside */
function inOtherUnit(value, { scale, offset, unit }) {
  const other = value * scale + offset;
  if (Math.abs(other) < 1e6) return `${Math.round(other * 10) / 10} ${unit}`.replace("-", "−");
  const [digits, power] = other.toExponential(2).split("e+");
  return `${Number(digits)}×${tenTo(Number(power))} ${unit}`;
}

class Slider {
  /** @param {HTMLElement} parent @param {Tell} report @param {SliderData} data */
  constructor(parent, report, data) {
    this.parent = parent;
    this.report = report;
    this.data = data;
    this.track = new Track(data);
    /** What the thumb shows, and what the server was last told. */
    this.value = this.start = Number(data.value);
    this.serial = 0;
    this.pause = 0;
    this.pressed = false;
    this.moving = false;
    this.typing = false;

    this.range = make("input", { type: "range", min: "0", max: "1", step: "any" });
    this.box = make("input", {
      type: "text",
      autocomplete: "off",
      spellcheck: false,
      enterKeyHint: "done",
      maxLength: 60,
    });
    this.label = make("span", { className: "label" });
    this.unit = make("span", { className: "unit" });
    this.aside = make("span", { className: "aside" });
    this.help = make("p", { className: "ocp-note", hidden: true });
    this.refusal = make("p", { className: "ocp-notice ocp-error", role: "alert" });
    this.ask = make("button", { type: "button", textContent: "?", ariaExpanded: "false" });
    const head = make("div", { className: "head" }, this.label, this.ask, this.box, this.unit);
    this.root = make("div", { className: "ocp-slider", role: "group" }, head, this.range, this.aside, this.help);
    parent.append(this.root);
    this.listen();
  }

  listen() {
    const { range, box } = this;
    const prepare = () => this.data.theory && drag.prepare(this.data.name, this.track, this.value);
    range.onpointerenter = range.onfocus = prepare;
    range.onpointerdown = () => {
      this.pressed = true;
    };
    range.oninput = () => {
      const reach = this.pressed ? CATCH_PIXELS / range.clientWidth : 0;
      this.move(this.track.caught(Number(range.value), reach));
    };
    // A drag that ends where it began has no change event, and a screen reader's step has nothing else.
    range.onchange = range.onpointerup = range.onblur = () => this.letGo();
    range.addEventListener("touchend", () => this.letGo());
    range.addEventListener("touchcancel", () => this.letGo());
    range.onkeydown = (event) => {
      if (!(event.key in KEYS) || event.altKey || event.metaKey) return; // Alt and an arrow is Back
      event.preventDefault();
      this.move(this.track.stepped(this.value, KEYS[event.key]));
      busy.add(this);
      this.pause = setTimeout(() => this.letGo(), PAUSE_MS);
    };
    box.onfocus = () => box.select();
    box.oninput = () => {
      this.typing = true;
    };
    box.onblur = () => this.take();
    box.onkeydown = ({ key }) => {
      if (key === "Enter") this.take();
      if (key === "Escape") this.discard();
    };
    this.ask.onclick = () => {
      this.help.hidden = !this.help.hidden;
      this.ask.ariaExpanded = String(!this.help.hidden);
    };
  }

  /** @param {SliderData} data */
  update(data) {
    const name = data.unit ? `${data.label} (${data.unit})` : data.label;
    this.root.ariaLabel = this.range.ariaLabel = name;
    this.box.ariaLabel = `${name}, typed`;
    this.ask.ariaLabel = `Help for ${name}`;
    this.ask.title = this.range.ariaDescription = data.help;
    say(this.label, data.label);
    say(this.unit, data.unit);
    say(this.help, data.help);
    if (data.docks) dock.join(this.root, this.parent, data.label);
    if (data.session !== this.data.session) this.serial = 0; // as after a restart of the server
    // The server's echo of an earlier value must not pull back a thumb that has moved on.
    if (this.moving || this.pressed || data.seen < this.serial) return;
    this.data = data;
    this.track = new Track(data);
    this.value = this.start = Number(data.value);
    if (this.typing) this.refuse(data.refusal);
    else this.show(data.refusal);
  }

  /** @param {string} reason */
  refuse(reason) {
    say(this.refusal, reason);
    if (!reason) this.refusal.remove();
    else if (!this.refusal.isConnected) this.root.append(this.refusal);
    this.box.ariaInvalid = String(!!reason);
  }

  /** With the reason for a refusal, what was typed stays in the box, to be mended. */
  show(refusal = "") {
    const { value, data } = this;
    const aside = data.aside ? inOtherUnit(value, data.aside) : "";
    const position = this.track.positionOf(value);
    this.typing = false;
    this.refuse(refusal);
    this.box.value = refusal ? data.typed : shown(value);
    this.range.value = String(position);
    this.range.ariaValueText = [`${shown(value)} ${data.unit}`.trim(), aside].filter(Boolean).join(", ");
    say(this.aside, aside);
  }

  /** @param {number} value */
  move(value) {
    clearTimeout(this.pause);
    this.moving = true;
    this.value = value;
    this.show();
    if (this.data.theory) drag.move(this.data.name, this.track, value, this.start);
  }

  letGo() {
    clearTimeout(this.pause);
    busy.delete(this);
    this.pressed = false;
    if (!this.moving) return;
    this.moving = false;
    const changed = this.value !== this.start;
    if (changed) this.serial = this.report(written(this.value));
    else this.discard();
    this.start = this.value;
    if (this.data.theory) drag.letGo(this.data.name, this.value, changed ? this.serial : 0);
  }

  // The server reads what is typed, units and all.
  take() {
    if (!this.typing) return;
    this.typing = false;
    if (this.box.value.trim()) this.serial = this.report(this.box.value);
    else this.discard();
  }

  // The server holds up the page's actions until it hears that a refused entry has gone.
  discard() {
    if (this.data.refusal) this.serial = this.report("");
    this.show();
  }

  remove() {
    clearTimeout(this.pause);
    busy.delete(this);
    if (this.moving && this.data.theory) drag.letGo(this.data.name, this.start, 0);
    dock.leave(this.root);
  }
}

export default component((parent, report) => {
  /** @type {Slider | undefined} */
  let slider;
  return {
    update(/** @type {SliderData} */ data) {
      slider ??= new Slider(parent, report, data);
      slider.update(data);
    },
    remove: () => slider?.remove(),
  };
});
