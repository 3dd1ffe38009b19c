// A Plotly chart that is updated in place, so that it neither flickers nor loses its zoom.

import { onOneAxis } from "../drag/blend.js";
import * as drag from "../drag/drag.js";
import { component } from "../shared/component.js";
import { button, frame, make, save, theme } from "../shared/dom.js";
import { csv } from "../shared/tables.js";
import { Overlay } from "./overlay.js";
import { figureFrom, inTurn, loadPlotly, react } from "./plotly.js";

const HEADROOM = 1.5;
const CONFIG = { displayModeBar: false, showTips: false, doubleClick: false };

class Chart {
  /** @param {HTMLElement} parent @param {Tell} report */
  constructor(parent, report) {
    this.report = report;
    /** @type {Loose} */
    this.element = make("div", { className: "plot", role: "img" });
    this.reset = button("Reset zoom", "Show the whole chart again", () => this.zoomOut());
    this.reset.hidden = true;
    const buttons = [
      this.reset,
      button("CSV", "Download the data as CSV", () => this.saveData()),
      button("Export", "Export: a figure for a paper, or a script", () => this.export()),
    ];
    this.frame = frame(parent, buttons, this.element);
    this.sizes = new ResizeObserver(() => this.drawn && this.draw());
    this.sizes.observe(this.element);
    /** @type {ChartData | undefined} */
    this.data = undefined;
    /** @type {Figure | undefined} */
    this.figure = undefined;
    /** @type {Overlay | undefined} */
    this.overlay = undefined;
    /** @type {Ticket | null} */
    this.follows = null;
    /** @type {Record<string, number[] | undefined>} */
    this.zoom = {};
    this.seen = 0;
    this.resets = 0;
    this.revision = "";
    this.drawn = "";
    this.waiting = false;
  }

  /** @param {ChartData} data */
  update(data) {
    Object.assign(this, { data, follows: data.follows, seen: data.seen });
    this.frame.title.textContent = data.title;
    this.element.ariaLabel = `Chart: ${data.title}. The CSV button gives its data.`;
    this.element.style.height = data.height;
    drag.updated(this);
    this.draw();
  }

  saveData() {
    if (this.figure) save(this.figure.title, "csv", "text/csv", csv(this.figure));
  }

  async export() {
    const { openExport } = await import("./export-dialog.js");
    if (this.data && this.figure) openExport(this.data, this.element);
  }

  zoomOut() {
    this.resets++;
    this.draw();
  }

  draw() {
    if (this.waiting || drag.isHeld(this)) return;
    this.waiting = true;
    inTurn(() => this.redraw());
  }

  async redraw() {
    await loadPlotly().finally(() => {
      this.waiting = false;
    });
    const { element: plot, data } = this;
    if (!data || !plot.isConnected || !plot.clientWidth || drag.isHeld(this)) return;
    const look = theme(plot);
    const wanted = JSON.stringify([look, plot.clientWidth, plot.clientHeight, this.resets]) + data.figure;
    this.overlay?.remove();
    this.overlay = undefined;
    if (wanted === this.drawn) return this.remark();
    const first = !this.drawn;
    this.drawn = wanted;
    this.figure = figureFrom(data.figure, look, plot.clientWidth, plot.clientHeight);
    this.remark();
    const { layout } = this.figure;
    const revision = `${layout.uirevision} ${this.resets}`;
    if (revision !== this.revision) this.zoom = {};
    this.reset.hidden = !Object.keys(this.zoom).length;
    // Plotly would give up a zoom whenever the server sends new ranges, which most slider moves do.
    for (const axis of ["xaxis", "yaxis"]) if (this.zoom[axis]) layout[axis].range = [...this.zoom[axis]];
    this.revision = layout.uirevision = revision;
    // A chart beside another shares its legend.
    layout.showlegend &&= data.legend;
    layout.legend = { ...layout.legend, maxheight: Math.max(0.22 * layout.height, 66) }; // beyond which it scrolls
    // On a touch screen a drag must scroll the page.
    if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
    await react(plot, this.figure, CONFIG);
    if (first) this.listen();
  }

  listen() {
    const plot = this.element;
    plot.on("plotly_relayout", (/** @type {object} */ change) => {
      for (const part of Object.keys(change).map((key) => key.split(".")[0]))
        this.zoom[part] = plot.layout[part]?.range;
      this.reset.hidden = false;
    });
    plot.on("plotly_doubleclick", () => this.zoomOut());
    plot.on("plotly_click", (/** @type {Loose} */ { points: [point] }) => {
      if (this.data?.picks) this.report([point.curveNumber, point.pointIndex]);
    });
  }

  /** @param {string[]} settings */
  hold(settings) {
    if (!this.figure || !this.data || !this.element._fullLayout) return false;
    this.overlay ??= new Overlay(this.element, this.figure);
    const scrubbed = settings.every((name) => name === this.scrubbedBy);
    this.overlay.fade(settings, this.data.ignores, !!this.follows || scrubbed);
    return true;
  }

  /** A chart of a run's charge states comes with them all. @returns {ScrubbedChart | undefined} */
  get scrubbed() {
    return this.figure?.layout.meta?.scrubbed;
  }

  get scrubbedBy() {
    return this.scrubbed?.setting;
  }

  /** @param {number} [stop] of the slider, if not the server's */
  remark(stop) {
    const { scrubbed, element } = this;
    const words = scrubbed?.remarks[stop ?? drag.nearest(scrubbed, scrubbed.value)] ?? "";
    if (words !== (element.dataset.remark ?? "")) element.dataset.remark = words;
  }

  /** @param {number} value */
  scrub(value) {
    if (!this.scrubbed) return;
    const { curves, changes } = this.scrubbed;
    const stop = drag.nearest(this.scrubbed, value);
    this.remark(stop);
    const there = (/** @type {Curve} */ curve) => {
      const { x, y } = changes[curve.name] ?? {};
      return { ...curve, x: x?.[stop] ?? curve.x, y: y?.[stop] ?? curve.y };
    };
    const sketch = { curves: curves.map(there), marks: [], top: 0 };
    this.show([sketch, sketch, 0]);
  }

  /** @param {Between<ChartSketch>} between */
  show(between) {
    const [first, second, share] = onOneAxis(between);
    this.makeRoom(first.top + share * (second.top - first.top), first.across);
    this.overlay?.show([first, second, share]);
  }

  /**
   * In a drag the axes stand still, unless a curve or a dot is about to leave. It costs a few frames, so it is generous.
   * @param {number} top @param {number[] | null} [across]
   */
  makeRoom(top, across) {
    const { overlay, element: plot } = this;
    if (!overlay) return;
    const [[left, right], [low, high]] = ["xaxis", "yaxis"].map((axis) => plot._fullLayout[axis].range);
    /** @type {Loose} */
    const axes = {};
    if (!this.zoom.yaxis && top > 0 && top > 1.05 * high) {
      axes.yaxis = { ...plot.layout.yaxis, range: [low, HEADROOM * top] };
    }
    if (
      !this.zoom.xaxis &&
      across &&
      Math.abs(across[0] - left) + Math.abs(across[1] - right) > 1e-3 * (right - left)
    ) {
      axes.xaxis = { ...plot.layout.xaxis, range: [...across] };
    }
    if (!axes.xaxis && !axes.yaxis) return;
    this.drawn = "stretched";
    Reflect.get(window, "Plotly").react(plot, plot.data, { ...plot.layout, ...axes }, CONFIG);
    this.overlay = overlay.again();
  }

  // The overlay stays until Plotly draws, so that the old curve never flashes back.
  release() {
    queueMicrotask(() => this.draw());
  }

  remove() {
    drag.removed(this);
    this.sizes.disconnect();
    if (this.drawn) loadPlotly().then((Plotly) => Plotly.purge(this.element));
  }
}

export default component((parent, report) => new Chart(parent, report));
