// An SVG in screen pixels, in layers that are rewritten only when they change, and the shapes that the toys share.

import { make, makeSvg, setAll } from "../../shared/dom.js";
import { written } from "./numbers.js";

export class Drawing {
  /** @param {string} className */
  constructor(className) {
    this.svg = makeSvg("svg", { role: "img" });
    this.element = make("div", { className }, this.svg);
    /** @type {{group: Element, markup: string}[]} */
    this.layers = [];
    this.width = this.height = 0;
    /** The size of its type. */
    this.em = 0;
  }

  measure() {
    this.width = this.element.clientWidth;
    this.height = this.element.clientHeight;
    this.em = Number.parseFloat(getComputedStyle(this.element).fontSize);
  }

  /** @param {string} described for a screen reader @param {string[]} layers from the back to the front */
  paint(described, ...layers) {
    setAll(this.svg, { "aria-label": described });
    layers.forEach((markup, index) => {
      this.layers[index] ??= { group: this.svg.appendChild(makeSvg("g")), markup: "" };
      const layer = this.layers[index];
      if (layer.markup !== markup) layer.group.innerHTML = layer.markup = markup;
    });
  }
}

/** @param {Point[]} points */
export const through = (points) => `M${points.map(([x, y]) => `${x.toFixed(2)} ${y.toFixed(2)}`).join("L")}`;

/** @param {string} style @param {string} outline */
export const path = (style, outline) => `<path class="${style}" d="${outline}"/>`;

/** @param {string} style @param {number} x @param {number} y @param {number} width @param {number} height */
export const box = (style, x, y, width, height) => path(style, `M${x} ${y}h${width}v${height}h${-width}z`);

/** @param {string} style @param {Point} centre @param {number} radius */
export const circle = (style, [x, y], radius) => `<circle class="${style}" cx="${x}" cy="${y}" r="${radius}"/>`;

/** `style` may hold `middle`, `end`, `strong` or `on-metal`. @param {string} words @param {number} x @param {number} y of their middle */
export const label = (words, x, y, style = "") =>
  `<text class="${style}" x="${x}" y="${y}" dy="0.35em">${words}</text>`;

/** An ion or an image, with its sign. @param {"ion" | "image"} kind @param {Point} centre @param {number} size its radius */
export function charge(kind, centre, size) {
  const radius = Math.max(size, 2);
  const [[x, y], arm] = [centre, radius / 2];
  const sign = `M${x - arm} ${y}h${2 * arm}${kind === "ion" ? `M${x} ${y - arm}v${2 * arm}` : ""}`;
  return circle(kind, centre, kind === "ion" ? radius : radius - 1) + path(`${kind}-sign`, sign);
}

/** An arrowhead halfway along a line, or `reach` from its start if that is sooner. @param {Point[]} line @param {number} reach @param {number} size */
function arrowhead(line, reach, size) {
  const steps = line.slice(1).map(([x, y], index) => Math.hypot(x - line[index][0], y - line[index][1]));
  let left = Math.min(steps.reduce((sum, step) => sum + step, 0) / 2, reach);
  if (left < 4 * size) return "";
  let at = 0;
  while (left > steps[at]) left -= steps[at++];
  const [dx, dy] = [0, 1].map((axis) => (line[at + 1][axis] - line[at][axis]) / steps[at]);
  /** @type {(ahead: number, aside: number) => Point} */
  const corner = (ahead, aside) => [line[at][0] + ahead * dx - aside * dy, line[at][1] + ahead * dy + aside * dx];
  return `${through([corner(left + size, 0), corner(left - size, 0.7 * size), corner(left - size, -0.7 * size)])}z`;
}

/**
 * Field lines with arrowheads. Each is a path of its own, which a browser paints faster than one of many pieces.
 * @param {Point[][]} lines in pixels @param {number} reach of their arrowheads @param {number} em
 * @param {string} [mirror] the transform that repeats them faintly in the metal
 */
export function arrowed(lines, reach, em, mirror) {
  const paths = lines.map((line) => `<path d="${through(line)}"/>`).join("");
  const heads = path("arrows", lines.map((line) => arrowhead(line, reach, 0.28 * em)).join(""));
  return `${mirror ? `<g class="mirrored" transform="${mirror}">${paths}</g>` : ""}<g class="field">${paths}</g>${heads}`;
}

/** A bar of a round length, at the lower right. @param {Drawing} drawing @param {number} pixels to the Å */
export function ruler({ width, height, em }, pixels, y = height - em) {
  const most = (6 * em) / pixels;
  const decade = 10 ** Math.floor(Math.log10(most));
  const length = decade * ([5, 2].find((digit) => digit * decade <= most) ?? 1);
  const left = width - 0.7 * em - length * pixels;
  const words = label(`${written(length, 1)} Å`, left - 0.4 * em, y, "end");
  return path("ruler", `M${left} ${y}h${length * pixels}`) + words;
}
