// The panels of a `Drawing` from `charts/base/drawing.py`, at whatever size there is room for. Type is never scaled.

import { sketched } from "../drag/sketched.js";
import { component } from "../shared/component.js";
import { fill, frame, make, makeSvg, say, setAll } from "../shared/dom.js";

const CLOSEST = 5; // pixels between the discs of a pattern
const SIDES = { above: "-0.45em", below: "1.1em", centre: "0.35em" };

/** @typedef {{x(x: number): number, y(y: number): number, scale: number, seen: number[]}} Lens `seen` is a box */

/** A number of mean 0 and spread 1 that belongs to a site for good. @param {number[]} site */
function chance(...site) {
  const sum = site.reduce((total, index, axis) => total + index * [12.9898, 78.233, 37.719][axis], 0.5);
  const uniform = (/** @type {number} */ salt) => Math.abs(Math.sin(sum + salt) * 43758.5453) % 1;
  return 2 * (uniform(0) + uniform(1) + uniform(2) - 1.5);
}

/** @param {Shape} shape @param {Lens} lens */
function sites({ box: [left, bottom, right, top], spacing, scatter, radius }, { seen, scale }) {
  const step = Math.max(spacing, CLOSEST / scale);
  const [x0, y0, rise] = [(left + right) / 2, (bottom + top) / 2, step * Math.sqrt(0.75)];
  const columns = Math.ceil((Math.min(right, seen[2]) - Math.max(left, seen[0])) / step / 2) + 2;
  const rows = top > bottom ? Math.ceil((Math.min(top, seen[3]) - Math.max(bottom, seen[1])) / rise / 2) + 2 : 0;
  const points = [];
  for (let row = -rows; row <= rows; row++) {
    for (let column = -columns; column <= columns; column++) {
      const x = x0 + (column + (row % 2 ? 0 : 0.5)) * step + scatter * chance(row, column, 0);
      const y = y0 + (rows && row * rise + scatter * chance(row, column, 1));
      if (x > left + radius && x < right - radius && (!rows || (y > bottom + radius && y < top - radius)))
        points.push([x, y]);
    }
  }
  return points;
}

/** @param {number[][]} points @param {Shape} shape @param {Lens} lens */
function discs(points, { radius, colour, hollow }, lens) {
  const r = Math.max(radius * lens.scale - Number(hollow), 1.5);
  const round = `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  const d = points.map(([x, y]) => `M${lens.x(x)} ${lens.y(y)}${round}`).join("");
  return { d, fill: hollow ? "none" : colour, stroke: hollow ? colour : "none" };
}

/** @param {Shape} shape @param {Lens} lens */
function arrow({ points, heads, dashed, colour }, lens) {
  const [from, to] = points.map(([x, y]) => [lens.x(x), lens.y(y)]);
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
  const [u, v] = [0, 1].map((axis) => ((to[axis] - from[axis]) / length) * Math.min(7, length / 3));
  /** @type {(tip: number[], way: number) => string} */
  const head = ([x, y], way) =>
    `M${x - way * u - v / 2} ${y - way * v + u / 2}L${x} ${y}l${v / 2 - way * u} ${-u / 2 - way * v}`;
  const d = [`M${from}L${to}`, head(to, 1), head(from, -1)].slice(0, 1 + heads).join("");
  return {
    d,
    fill: "none",
    stroke: colour === "ink" ? "currentColor" : colour,
    "stroke-dasharray": dashed ? "5 5" : "",
  };
}

/** @type {Record<string, (shape: Shape, lens: Lens) => Record<string, string | number>>} */
const ATTRIBUTES = {
  area: ({ box: [left, bottom, right, top], colour, opacity }, { x, y }) => ({
    d: `M${x(left)} ${y(bottom)}H${x(right)}V${y(top)}H${x(left)}Z`,
    fill: colour,
    opacity,
  }),
  discs: (shape, lens) => discs(shape.points, shape, lens),
  pattern: (shape, lens) => discs(sites(shape, lens), shape, lens),
  line: arrow,
  label: ({ points: [[x, y]], side }, lens) => ({
    x: lens.x(x),
    y: lens.y(y),
    dy: SIDES[side],
    "text-anchor": "middle",
  }),
};

/** @param {Element} svg @param {Panel} panel */
function paint(svg, panel) {
  const { width, height } = svg.getBoundingClientRect();
  if (!width || !height) return;
  const scale = Math.min(height / (panel.top - panel.bottom), width / panel.width);
  const middle = (panel.top + panel.bottom) / 2;
  /** @type {(pixels: number, size: number) => number} */
  const near = (pixels, size) => Math.round(10 * Math.min(Math.max(pixels, -size), 2 * size)) / 10;
  /** @type {Lens} */
  const lens = {
    scale,
    seen: [-width / 2 / scale, middle - height / 2 / scale, width / 2 / scale, middle + height / 2 / scale],
    x: (x) => near(width / 2 + x * scale, width),
    y: (y) => near(height / 2 - (y - middle) * scale, height),
  };
  const drawn = panel.shapes.map((shape) => {
    const element = makeSvg(shape.kind === "label" ? "text" : "path", ATTRIBUTES[shape.kind](shape, lens));
    element.textContent = shape.words ?? "";
    return element;
  });
  svg.replaceChildren(...drawn);
}

export default component((parent) => {
  const row = make("div", { className: "ocp-panels" });
  const { root, title } = frame(parent, [], row);
  /** @param {DrawingSketch} sketch @param {Following & {sketch: DrawingSketch, height: string}} data */
  const draw = (sketch, { height }) => {
    const { panels } = sketch;
    say(title, sketch.title);
    row.style.height = height;
    fill(row, panels.length, () => make("figure", {}, makeSvg("svg"), make("figcaption")));
    panels.forEach(({ caption }, index) => {
      setAll(row.children[index].children[0], { role: "img", "aria-label": sketch.title });
      say(row.children[index].children[1], caption);
    });
    // Only now, since the captions decide how much room the pictures have.
    for (const [index, panel] of panels.entries()) paint(row.children[index].children[0], panel);
  };
  return sketched(root, draw, { sized: true });
});
