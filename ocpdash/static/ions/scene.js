// Both electrodes to scale, at whatever size there is room for. Lengths are in ion diameters.

import { sketched } from "../drag/sketched.js";
import { component } from "../shared/component.js";
import { button, frame, make, makeSvg, save, say, setAll, theme } from "../shared/dom.js";

const [ION, IMAGE] = ["#d55e00", "#3b92d1"];
const TITLE = "Both electrodes, to scale: one row of each layer";

/** @typedef {{width: number, height: number, type: number, ink: string, paper: string}} Sheet in pixels */

/** @param {SceneSketch} sketch @param {number} which @param {number} scale @param {number} metal @param {Sheet} sheet */
function electrode(sketch, which, scale, metal, { width: across, height, type, ink, paper }) {
  const { bound, width, name } = sketch.electrodes[which];
  const down = which === 0 ? 1 : -1;
  const y = (/** @type {number} */ z) => (which === 0 ? metal : height - metal) + down * z * scale;
  /** @type {(from: number, to: number, fill: string) => string} */
  const band = (from, to, fill) =>
    `<rect x="0" width="${across}" y="${Math.min(from, to)}" height="${Math.abs(to - from)}" ${fill}/>`;
  /** @type {(words: string, level: number, anchor?: string) => string} */
  const label = (words, level, anchor = "start") =>
    `<text x="${anchor === "start" ? 8 : across - 8}" y="${level + type / 3}" text-anchor="${anchor}" fill="${ink}">${words}</text>`;
  let parts = band(y(0), y(0) - down * metal, 'fill="#8592a0" fill-opacity="0.4"');
  parts += band(y(0), y(width), 'fill="url(#ocp-background)"');
  parts += band(y(width), height / 2, 'fill="#e69f00" fill-opacity="0.2"');
  const radius = Math.max(scale / 2, 1);
  const spacing = Math.max(scale / Math.sqrt(Math.max(bound, 1e-12)), 2);
  for (let x = spacing / 2; x < across / 2 + radius; x += spacing) {
    for (const centre of [across / 2 - x, across / 2 + x]) {
      parts += `<circle class="ion" cx="${centre}" cy="${y(0.5)}" r="${radius}" fill="${ION}"/>`;
      parts += `<circle cx="${centre}" cy="${y(-0.5)}" r="${Math.max(radius - 1, 1)}" fill="none" stroke="${IMAGE}" stroke-width="2"/>`;
    }
  }
  parts += label(name, y(0) - down * (metal - 0.7 * type));
  const thickness = Number((width * sketch.diameter).toPrecision(2));
  const roomy = width * scale > 2 * radius + 1.5 * type; // or its name stands beyond it, and points to it
  const level = y(Math.max(width, 1)) + (roomy ? -down : down) * 0.7 * type;
  const named = label(`Depletion layer, ${thickness} Å${roomy ? "" : ` ${which ? "↓" : "↑"}`}`, level, "end");
  const clear = `stroke="${paper}" stroke-width="7" stroke-linejoin="round" paint-order="stroke"`; // of the dashes
  if (thickness) parts += roomy ? `<g ${clear}>${named}</g>` : named;
  return parts + (which === 1 ? label("Neutral bulk (not to scale)", height / 2) : "");
}

/** @param {SceneSketch} sketch @param {Sheet} sheet */
function drawing(sketch, sheet) {
  const { width, height, type, ink, paper } = sheet;
  // Each half holds a name, the images, the deepest layer and half of the bulk's name.
  const scale = Math.min(Math.max(height / 2 - 2 * type, 1) / (sketch.deepest + 1), Math.max(width / 40, 11));
  const metal = 1.3 * type + scale;
  const ruler = 10 ** Math.floor(Math.log10((width / 3 / scale) * sketch.diameter));
  const [rule, level] = [(ruler / sketch.diameter) * scale, height - 0.65 * type];
  return `
    <defs><pattern id="ocp-background" width="14" height="12" patternUnits="userSpaceOnUse">
      <path d="M4 6h6" stroke="${IMAGE}" stroke-opacity="0.55"/></pattern></defs>
    <rect width="${width}" height="${height}" fill="${paper}"/>
    ${electrode(sketch, 0, scale, metal, sheet)}${electrode(sketch, 1, scale, metal, sheet)}
    <path d="M${width - 8 - rule} ${level}h${rule}" stroke="${ink}" stroke-width="2"/>
    <text x="${width - 14 - rule}" y="${level + type / 3}" text-anchor="end" fill="${ink}">${ruler} Å</text>`;
}

export default component((parent) => {
  const described = "Both electrodes, with their bound ions, images and depletion layers";
  const scene = makeSvg("svg", { class: "scene", role: "img", "aria-label": described });
  const story = make("p");
  const body = make("div", { className: "ocp-scene" }, scene, story);
  const download = () => save(TITLE, "svg", "image/svg+xml", new XMLSerializer().serializeToString(scene));
  const { root, title } = frame(parent, [button("SVG", "Download the drawing as SVG", download)], body);
  title.textContent = TITLE;
  /** @param {SceneSketch} sketch @param {Following & {sketch: SceneSketch, height: string}} data */
  const draw = (sketch, data) => {
    body.style.height = data.height;
    say(story, sketch.story);
    const { width, height } = scene.getBoundingClientRect();
    if (!width || !height) return;
    const [look, type] = [theme(root), Number.parseFloat(getComputedStyle(story).fontSize)];
    setAll(scene, { viewBox: `0 0 ${width} ${height}`, "font-family": look.font, "font-size": type });
    scene.innerHTML = drawing(sketch, { width, height, type, ...look });
  };
  return sketched(root, draw, { sized: true });
});
