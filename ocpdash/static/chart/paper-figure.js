// A chart at the size of a printed figure, in black on white, as SVG or as PNG at 300 dots an inch.

import { make } from "../shared/dom.js";
import { figureFrom, loadPlotly, react } from "./plotly.js";

const DPI = 300;
const PIXELS_PER_MM = 96 / 25.4;
const LOOK = { ink: "#000000", paper: "#ffffff", font: "Arial, Helvetica, sans-serif" };
const SCREEN_TYPE = 13; // pixels

/** @typedef {{width: number, height: number, points: number, names: Map<string, string>}} Choices in mm and pt */

/** Plotly renders some HTML in names, and fills in %{…} there. @param {string} words */
const asText = (words) => words.replace(/[&<>{]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/**
 * It is laid out as for a screen, and scaled so that its type has the size asked for. So margins and lines keep
 * their proportions. It keeps the zoom, and leaves out the series that are hidden or have no name.
 * @param {string} text the server's figure @param {Loose} shown the chart on the page @param {Choices} choices
 */
export async function printed(text, shown, { width, height, points, names }) {
  const Plotly = await loadPlotly();
  const figure = figureFrom(text, LOOK, 700, 500);
  const { layout } = figure;
  const zoom = (PIXELS_PER_MM * (figure.bold > 1 ? layout.font.size : SCREEN_TYPE)) / ((points * 96) / 72);
  Object.assign(layout, {
    width: Math.round(width * zoom),
    height: Math.round(height * zoom),
    paper_bgcolor: LOOK.paper,
  });
  for (const axis of ["xaxis", "yaxis"]) layout[axis].range = shown._fullLayout?.[axis]?.range.slice();
  const hidden = shown.data.filter((/** @type {Loose} */ trace) => trace.visible === "legendonly");
  figure.data = figure.data.filter(
    ({ ocp }) => !hidden.some((/** @type {Loose} */ trace) => trace.ocp.name === ocp.name),
  );
  for (const trace of figure.data) {
    const name = names.get(trace.ocp.name) ?? trace.ocp.name;
    if (name !== trace.ocp.name) trace.name = asText(name);
    if (!name) trace.showlegend = false;
  }
  /** @type {Loose} */
  const plot = document.body.appendChild(make("div", { className: "ocp-offstage" }));
  try {
    wrapNames(figure.data, layout.width - 110, `${layout.font.size}px ${LOOK.font}`);
    layout.legend = { ...layout.legend, maxheight: 10 * layout.height }; // or a long one scrolls
    layout.margin = { ...layout.margin, r: Math.max(layout.margin.r, 20) };
    await react(plot, figure, { staticPlot: true });
    const url = await Plotly.toImage(plot, { format: "svg", width: layout.width, height: layout.height });
    const drawing = new DOMParser().parseFromString(
      decodeURIComponent(url.slice(url.indexOf(",") + 1)),
      "image/svg+xml",
    );
    drawing.documentElement.setAttribute("width", `${width}mm`);
    drawing.documentElement.setAttribute("height", `${height}mm`);
    return { svg: new XMLSerializer().serializeToString(drawing), fits: fits(plot) };
  } finally {
    Plotly.purge(plot);
    plot.remove();
  }
}

/** @param {Loose[]} traces @param {number} room in pixels @param {string} font */
function wrapNames(traces, room, font) {
  const ruler = /** @type {CanvasRenderingContext2D} */ (make("canvas").getContext("2d"));
  ruler.font = font;
  for (const trace of traces) {
    const lines = [""];
    for (const word of trace.name.split(/(?<=[ _/])/)) {
      if (lines.at(-1) && ruler.measureText(lines.at(-1) + word).width > room) lines.push("");
      lines[lines.length - 1] += word;
    }
    trace.name = lines.join("<br>");
  }
}

/** Whether all text lies inside the picture, and the curves still have room. @param {Loose} plot */
function fits(plot) {
  const page = plot.querySelector(".main-svg").getBoundingClientRect();
  const inside = (/** @type {DOMRect} */ box) =>
    !box.width ||
    (box.left >= page.left - 1 &&
      box.right <= page.right + 1 &&
      box.top >= page.top - 1 &&
      box.bottom <= page.bottom + 1);
  const legend = plot.querySelector(".legend .scrollbox")?.getBoundingClientRect();
  const clear = !legend || legend.bottom - page.top <= plot._fullLayout._size.t + 4;
  const roomy = plot._fullLayout._size.h > 0.3 * page.height;
  return (
    clear &&
    roomy &&
    [...plot.querySelectorAll(".main-svg text")].every((words) => inside(words.getBoundingClientRect()))
  );
}

/** @param {string} svg @param {Choices} choices */
export async function png(svg, { width, height }) {
  const image = make("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const [across, down] = [width, height].map((mm) => Math.round((mm / 25.4) * DPI));
  const canvas = make("canvas", { width: across, height: down });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = LOOK.paper;
  pen.fillRect(0, 0, across, down);
  pen.drawImage(image, 0, 0, across, down);
  /** @type {Blob} */
  const file = await new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? new Blob())));
  const afterHeader = 33;
  return new Blob([file.slice(0, afterHeader), resolutionChunk(), file.slice(afterHeader)]);
}

/** PNG's pHYs chunk, without which other programs take a picture for 72 or 96 dots an inch. */
function resolutionChunk() {
  const chunk = new Uint8Array(21);
  const fields = new DataView(chunk.buffer);
  fields.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const offset of [8, 12]) fields.setUint32(offset, Math.round(DPI / 0.0254));
  chunk[16] = 1; // per metre
  let check = ~0;
  for (const byte of chunk.subarray(4, 17)) {
    check ^= byte;
    for (let bit = 0; bit < 8; bit++) check = (check >>> 1) ^ (check & 1 ? 0xedb88320 : 0);
  }
  fields.setUint32(17, ~check >>> 0);
  return chunk;
}
