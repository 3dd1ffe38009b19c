// A chart in mid-drag. Plotly takes 40 ms to redraw, so the moving curves are paths of our own, laid over its axes.

import { blend, evenly } from "../drag/blend.js";
import { fill, makeSvg, say, setAll, theme } from "../shared/dom.js";

const POINTS = 200;
const PALE = 0.38;

/** From a value to pixels along one of Plotly's axes. @param {Loose} axis @param {boolean} upward */
function scale(axis, upward) {
  const [low, high] = axis.range;
  const [length, log] = [axis._length, axis.type === "log"];
  return (/** @type {number} */ value) => {
    const share = ((log ? Math.log10(Math.max(value, 1e-300)) : value) - low) / (high - low);
    // Far outside the chart a curve need only leave in the right direction.
    return length * Math.min(Math.max(upward ? 1 - share : share, -1), 2);
  };
}

/** @param {number} pixels */
const tenths = (pixels) => Math.round(10 * pixels) / 10;

/** The stretches of a line that are valid, or those that are not. @param {number[][]} points @param {boolean} valid */
function path(points, valid) {
  let [d, down] = ["", false];
  for (let i = 1; i < points.length; i++) {
    const [from, to] = [points[i - 1], points[i]];
    const drawn = (from[2] > 0.5 && to[2] > 0.5) === valid;
    if (drawn && !down) d += `M${tenths(from[0])} ${tenths(from[1])}`;
    if (drawn) d += `L${tenths(to[0])} ${tenths(to[1])}`;
    down = drawn;
  }
  return d;
}

export class Overlay {
  /** @param {Loose} plot @param {Figure} figure */
  constructor(plot, figure) {
    const { xaxis, yaxis, font, _size: area } = plot._fullLayout;
    this.plot = plot;
    this.figure = figure;
    this.ink = theme(plot).ink;
    this.x = scale(xaxis, false);
    this.y = scale(yaxis, true);
    this.width = xaxis._length;
    this.height = area.h;
    this.row = font.size * 1.23;
    /** @type {WeakMap<Curve, {exact: number[][], even?: number[][]}>} */
    this.pixels = new WeakMap();
    this.hidden = new Set(
      plot.data.flatMap((/** @type {Loose} */ one) => (one.visible === "legendonly" ? [one.ocp.name] : [])),
    );
    this.curves = makeSvg("svg", { y: yaxis._offset - area.t, width: this.width, height: yaxis._length, fill: "none" });
    this.marks = makeSvg("g", { "font-size": font.size, "text-anchor": "middle", fill: this.ink });
    this.root = makeSvg("svg", { class: "ocp-overlay", width: this.width, height: area.h, "aria-hidden": "true" });
    this.root.style.cssText = `left: ${xaxis._offset}px; top: ${area.t}px`;
    this.root.append(this.marks, this.curves);
    plot.append(this.root);
    /** @type {Parameters<Overlay["fade"]> | undefined} */
    this.faded = undefined;
  }

  /**
   * Curves stay as a faint copy. What no longer belongs leaves, or fades if it is a map.
   * @param {string[]} settings that have moved @param {string[]} ignored by all that is not redrawn @param {boolean} redrawn
   */
  fade(settings, ignored, redrawn) {
    if (this.faded?.[0].join() === settings.join()) return;
    this.faded = [settings, ignored, redrawn];
    const stale = settings.some((name) => !ignored.includes(name));
    const rescaled = settings.some((name) => this.figure.rescaledBy.includes(name));
    this.plot.classList.toggle(redrawn ? "ocp-stale-maps" : "ocp-stale", stale);
    if (!redrawn) return;
    for (const element of this.plot.querySelectorAll(".scatterlayer .trace")) {
      const { role } = this.plot.data[element.__data__[0].trace.index].ocp;
      element.classList.toggle("ocp-ghost", role === "curve");
      element.classList.toggle("ocp-gone", role === "data" ? rescaled : role !== "curve" && stale);
    }
    for (const { shape, text } of this.figure.marks) {
      this.plot.querySelector(`.shapelayer path[data-index="${shape}"]`)?.classList.add("ocp-ghost");
      this.plot.querySelector(`.annotation[data-index="${text}"]`)?.classList.add("ocp-gone");
    }
  }

  /** @param {Curve} curve */
  placed(curve) {
    let known = this.pixels.get(curve);
    if (!known) {
      const exact = curve.x.flatMap((x, i) => {
        const y = curve.y[i];
        return x === null || y === null ? [] : [[this.x(x), this.y(y), curve.valid?.[i] ?? 1]];
      });
      known = { exact };
      this.pixels.set(curve, known);
    }
    return known;
  }

  /** @param {Curve} first @param {Curve} second @param {number} share @returns {number[][]} */
  between(first, second, share) {
    const ends = [this.placed(first), this.placed(second)];
    if (first === second || (!first.size && ends.some(({ exact }) => exact.length < 2))) {
      return ends[Math.round(share)].exact;
    }
    if (first.size && ends[0].exact.length !== ends[1].exact.length) return ends[Math.round(share)].exact;
    // A short line has the same points in every frame, and needs no new ones.
    const alike = ends[0].exact.length === ends[1].exact.length && ends[0].exact.length < POINTS;
    if (!alike) for (const end of ends) end.even ??= evenly(end.exact, POINTS);
    const [a, b] = ends.map((end) => (alike ? end.exact : (end.even ?? [])));
    return blend(a, b, share);
  }

  /** @param {Between<ChartSketch>} between */
  show([first, second, share]) {
    // A model can be missing from one of them, as at 0 K.
    const nearer = share < 0.5 ? first : second;
    const [a, b] = first.curves.length === second.curves.length ? [first, second] : [nearer, nearer];
    const paths = fill(this.curves, 2 * a.curves.length, () => makeSvg("path"));
    a.curves.forEach((curve, index) => {
      const points = this.hidden.has(curve.name) ? [] : this.between(curve, b.curves[index], share);
      const pen = {
        stroke: curve.colour === "ink" ? this.ink : curve.colour,
        "stroke-width": (curve.size ?? curve.width ?? 2) * this.figure.bold,
        "stroke-dasharray": curve.dash?.includes("px") ? curve.dash : "none",
        "stroke-linecap": curve.size ? "round" : "butt",
      };
      const solid = curve.size ? points.map(([x, y]) => `M${x} ${y}h0`).join("") : path(points, true);
      setAll(paths[2 * index], { ...pen, d: curve.size ? "" : path(points, false), "stroke-opacity": PALE });
      setAll(paths[2 * index + 1], { ...pen, d: solid, "data-name": curve.name });
    });
    this.showMarks(first.marks, second.marks, share);
  }

  /** @param {Mark[]} first @param {Mark[]} second @param {number} share */
  showMarks(first, second, share) {
    const inPixels = (/** @type {Mark[]} */ marks) => marks.map((mark) => ({ ...mark, x: this.x(mark.x) }));
    /** @type {Mark[]} */
    const marks = blend(inPixels(first), inPixels(second), share);
    const shown = marks.filter(({ x }) => x >= 0 && x <= this.width);
    fill(this.marks, shown.length, () => makeSvg("g")).forEach((group, index) => {
      const { x, label, row } = shown[index];
      if (!group.firstChild) {
        const line = { d: `M0 0V${this.height}`, stroke: "#8592a0", "stroke-dasharray": "4 4" };
        group.append(makeSvg("path", line), makeSvg("text"));
      }
      setAll(group, { transform: `translate(${x.toFixed(1)})` });
      setAll(group.children[1], { y: -4 - row * this.row });
      say(group.children[1], label);
    });
  }

  /** The one that takes its place when the axes have changed. */
  again() {
    this.remove();
    const next = new Overlay(this.plot, this.figure);
    if (this.faded) next.fade(...this.faded);
    return next;
  }

  remove() {
    this.root.remove();
    this.plot.classList.remove("ocp-stale", "ocp-stale-maps");
    for (const element of this.plot.querySelectorAll(".ocp-ghost, .ocp-gone")) {
      element.classList.remove("ocp-ghost", "ocp-gone");
    }
  }
}
