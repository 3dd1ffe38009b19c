// Plotly's script, loaded once, and a queue for its drawing.

import { busy } from "../shared/component.js";
import { make } from "../shared/dom.js";

/** @type {Promise<Loose> | undefined} */
let loading;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

export function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    const src = new URL("../vendor/plotly-cartesian.min.js", import.meta.url).href;
    const early = [...document.scripts].find((script) => script.src === src); // the one in the page's head
    const loaded = () => resolve(Reflect.get(window, "Plotly"));
    if (Reflect.has(window, "Plotly")) return loaded();
    // Once the page has loaded, that one has failed.
    const script =
      early && document.readyState !== "complete" ? early : document.head.appendChild(make("script", { src }));
    script.onload = loaded;
    script.onerror = () => {
      loading = undefined;
      script.remove();
      reject(new Error("Plotly did not load"));
    };
  });
  return loading;
}

/**
 * Charts draw one at a time, each after the last has been painted, so the first is never kept waiting for the rest.
 * @param {() => Promise<void>} draw
 */
export function inTurn(draw) {
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  busy.add(draw);
  queue = queue.then(draw).catch(console.error).then(painted);
  queue.then(() => busy.delete(draw));
}

/**
 * A figure from the server, in these colours and at this size.
 * @param {string} text
 * @param {{ink: string, paper: string, font: string}} look
 * @param {number} width
 * @param {number} height
 * @returns {Figure}
 */
export function figureFrom(text, { ink, paper, font }, width, height) {
  /** @type {Record<string, string>} */
  const colours = { ink, paper };
  const figure = JSON.parse(text, (key, value) => (key.endsWith("color") && colours[value]) || value);
  Object.assign(figure.layout, { width, height });
  figure.layout.font.family = font;
  if (width < 420 && figure.bold === 1) figure.layout.font.size = 11.5;
  if (figure.bold > 1) followPageType(figure);
  return figure;
}

/** On a projector the page's type follows the screen, and a chart's goes with it. @param {Figure} figure */
function followPageType(figure) {
  const { font, margin, annotations } = figure.layout;
  const size = Math.round(Number.parseFloat(getComputedStyle(document.documentElement).fontSize));
  const factor = size / font.size;
  font.size = size;
  figure.strip *= factor;
  for (const side of "lrtb") margin[side] *= factor;
  for (const label of annotations) label.yshift *= factor;
}

/**
 * Draws. The strip above the curves and the marks' labels need the legend's height, which may take a second pass.
 * @param {Loose} plot @param {Figure} figure @param {object} config
 */
export async function react(plot, figure, config) {
  const Plotly = await loadPlotly();
  const { layout, strip } = figure;
  const above = layout.margin.t;
  const legend = () => (figure.marks.length && layout.showlegend ? (plot._fullLayout?.legend?._height ?? 30) - 8 : 0);
  for (let pass = 0; pass < 2; pass++) {
    const room = plot._fullLayout?._size.h ?? layout.height - (layout.showlegend ? 105 : 60);
    const under = legend();
    if (strip) {
      const share = Math.min(strip / room, 0.45);
      layout.yaxis = { ...layout.yaxis, domain: [0, Math.max(1 - share - 9 / room, 0.1)] };
      if (layout.yaxis2) layout.yaxis2 = { ...layout.yaxis2, domain: [1 - share, 1] };
    }
    await Plotly.react(plot, figure.data, { ...layout, margin: { ...layout.margin, t: above + under } }, config);
    if (legend() === under && (!strip || Math.abs(plot._fullLayout._size.h / room - 1) < 0.06)) return;
  }
}
