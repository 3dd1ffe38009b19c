// A toy's small graph: a logarithmic y, curves named where they run, and a dot that follows the hand.

import { tenTo } from "../../shared/powers.js";
import { box, circle, Drawing, label, path, through } from "./svg-layers.js";

/** @typedef {{span: Point, title: string, log?: boolean, bare?: boolean}} Axis a `bare` one has no ticks */

/** @param {Axis} axis @param {number} from @param {number} to in pixels */
function scale({ span, log }, from, to) {
  const warp = log ? Math.log : Number;
  const [low, high] = span.map(warp);
  return (/** @type {number} */ value) => from + ((to - from) * (warp(value) - low)) / (high - low);
}

/** Round values, at most so many. @param {Axis} axis @param {number} most */
function ticks({ span: [low, high], log, bare }, most) {
  if (bare) return [];
  /** @type {(first: number, last: number) => number[]} */
  const wholes = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const powers = wholes(Math.floor(Math.log10(log ? low : high / 20)), Math.ceil(Math.log10(high)));
  const round = powers.flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  const decades = (/** @type {number} */ every) =>
    round.filter((_, at) => at % 3 === 0 && powers[at / 3] % every === 0);
  const choices = log
    ? [round, ...[1, 2, 3, 5].map(decades)]
    : round.map((step) => wholes(0, Math.floor(high / step)).map((count) => count * step));
  const inside = choices.map((values) => values.filter((value) => low <= value && value <= high));
  return inside.find((values) => values.length <= Math.max(most, 3)) ?? [];
}

/** @param {number} value */
function tickWords(value) {
  const [digit, power] = value.toExponential(0).split("e").map(Number);
  if (Math.abs(power) <= 3) return String(Number(value.toPrecision(3)));
  return `${digit === 1 ? "" : `${digit}×`}${tenTo(power)}`;
}

export class Graph extends Drawing {
  constructor() {
    super("graph");
    this.left = this.right = this.top = this.bottom = 0;
    /** From values to pixels. */
    this.x = this.y = (/** @type {number} */ value) => value;
  }

  /** Sets the scales, and returns the axes' markup. @param {Axis} x @param {Axis} y @param {number} foot in pixels */
  axes(x, y, foot = 2.7 * this.em, margin = 0.8 * this.em) {
    const { em, width, height } = this;
    const [left, right, top, bottom] = [3.1 * em, width - margin, 1.7 * em, height - foot];
    Object.assign(this, { left, right, top, bottom, x: scale(x, left, right), y: scale(y, bottom, top) });
    const [across, up] = [ticks(x, (right - left) / (2.8 * em)), ticks(y, (bottom - top) / (1.15 * em))];
    const grid = [
      ...across.map((at) => `M${this.x(at)} ${top}V${bottom}`),
      ...up.map((at) => `M${left} ${this.y(at)}H${right}`),
    ];
    return [
      path("grid", grid.join("")),
      path("axis", `M${left} ${top}V${bottom}H${right}`),
      ...across.map((at) => label(tickWords(at), this.x(at), bottom + 0.8 * em, "tick middle")),
      ...up.map((at) => label(tickWords(at), left - 0.4 * em, this.y(at), "tick end")),
      label(y.title, 0, 0.65 * em, "strong"),
      label(x.title, (left + right) / 2, height - 0.7 * em, "middle"),
    ].join("");
  }

  /** @param {string} style @param {number[]} xs @param {number[]} ys */
  curve(style, xs, ys) {
    return path(`curve ${style}`, through(xs.map((x, row) => [this.x(x), this.y(ys[row])])));
  }

  /** A named level, with all below it shaded. @param {string} style @param {number} value @param {string} name @param {"start" | "end"} side */
  level(style, value, name, side, under = false) {
    const { left, right, top, bottom, em } = this;
    const y = this.y(value);
    if (!(top <= y && y <= bottom)) return "";
    const words = label(
      name,
      side === "end" ? right - 0.3 * em : left + 0.4 * em,
      y + (under ? 0.8 : -0.8) * em,
      `${style} ${side}`,
    );
    return (
      box(`below ${style}`, left, y, right - left, bottom - y) +
      path(`level ${style}`, `M${left} ${y}H${right}`) +
      words
    );
  }

  /** @param {number} x @param {number} y */
  dot(x, y, drop = this.bottom) {
    return path("drop", `M${this.x(x)} ${this.y(y)}V${drop}`) + circle("dot", [this.x(x), this.y(y)], 0.45 * this.em);
  }

  /** What stands in for the curve until the student has predicted. */
  veil() {
    return label("Predict first", (this.left + this.right) / 2, this.top + this.em, "middle tick");
  }

  /** A mouse can drag the dot too. A finger here scrolls the page. @param {(share: number) => void} move along x */
  scrubs(move) {
    const { svg } = this;
    /** @param {PointerEvent} event */
    const follow = ({ clientX, pointerId }) => {
      if (svg.hasPointerCapture(pointerId)) {
        move((clientX - svg.getBoundingClientRect().left - this.left) / (this.right - this.left));
      }
    };
    svg.onpointerdown = (event) => {
      if (event.pointerType !== "mouse" || event.button) return;
      svg.setPointerCapture(event.pointerId);
      follow(event);
    };
    svg.onpointermove = (event) => event.pointerType === "mouse" && follow(event);
  }
}
