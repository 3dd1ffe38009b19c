// Both electrodes to scale. Lengths are in ion diameters.

import { component } from "./component.js";
import { button, frame, make, makeSvg, save, say, setAll, theme } from "./dom.js";
import { sketched } from "./sketched.js";

const [WIDTH, HEIGHT, METAL] = [640, 380, 44];
const [ION, IMAGE] = ["#d55e00", "#3b92d1"];
const TITLE = "Both electrodes, to scale";

/** @param {SceneSketch} sketch @param {number} which @param {number} scale @param {string} ink */
function electrode(sketch, which, scale, ink) {
  const { bound, width, name } = sketch.electrodes[which];
  const down = which === 0 ? 1 : -1;
  const y = (/** @type {number} */ z) => (which === 0 ? METAL : HEIGHT - METAL) + down * z * scale;
  /** @type {(from: number, to: number, fill: string) => string} */
  const band = (from, to, fill) =>
    `<rect x="0" width="${WIDTH}" y="${Math.min(from, to)}" height="${Math.abs(to - from)}" ${fill}/>`;
  /** @type {(words: string, height: number, anchor?: string) => string} */
  const label = (words, height, anchor = "start") =>
    `<text x="${anchor === "start" ? 8 : WIDTH - 8}" y="${height + 5}" text-anchor="${anchor}" fill="${ink}">${words}</text>`;
  let parts = band(y(0), y(0) - down * METAL, 'fill="#8592a0" fill-opacity="0.4"');
  parts += band(y(0), y(width), 'fill="url(#ocp-background)"');
  parts += band(y(width), HEIGHT / 2 - down * 4, 'fill="#e69f00" fill-opacity="0.2"');
  const radius = Math.max(scale / 2, 1);
  const spacing = Math.max(scale / Math.sqrt(Math.max(bound, 1e-12)), 2);
  for (let x = spacing / 2; x < WIDTH / 2 + radius; x += spacing) {
    for (const centre of [WIDTH / 2 - x, WIDTH / 2 + x]) {
      parts += `<circle class="ion" cx="${centre}" cy="${y(0.5)}" r="${radius}" fill="${ION}"/>`;
      parts += `<circle cx="${centre}" cy="${y(-0.5)}" r="${Math.max(radius - 1, 1)}" fill="none" stroke="${IMAGE}" stroke-width="2"/>`;
    }
  }
  parts += label(name, y(0) - down * (METAL - 11));
  if (width * scale > 2 * radius + 24) {
    parts += label(
      `Depletion layer, ${Number((width * sketch.diameter).toPrecision(2))} Å`,
      y(width) - down * 12,
      "end",
    );
  }
  return parts + (which === 0 ? label("Neutral bulk (not to scale)", HEIGHT / 2 - 16) : "");
}

/** @param {SceneSketch} sketch @param {{ink: string, paper: string}} look */
function drawing(sketch, { ink, paper }) {
  const scale = Math.min((HEIGHT / 2 - METAL - 30) / sketch.deepest, 20);
  const ruler = 10 ** Math.floor(Math.log10((WIDTH / 5 / scale) * sketch.diameter));
  const rule = (ruler / sketch.diameter) * scale;
  return `
    <defs><pattern id="ocp-background" width="14" height="12" patternUnits="userSpaceOnUse">
      <path d="M4 6h6" stroke="${IMAGE}" stroke-opacity="0.55"/></pattern></defs>
    <rect width="${WIDTH}" height="${HEIGHT}" fill="${paper}"/>
    ${electrode(sketch, 0, scale, ink)}${electrode(sketch, 1, scale, ink)}
    <path d="M${WIDTH - 8 - rule} ${HEIGHT - 10}h${rule}" stroke="${ink}" stroke-width="2"/>
    <text x="${WIDTH - 14 - rule}" y="${HEIGHT - 6}" text-anchor="end" fill="${ink}">${ruler} Å</text>`;
}

export default component((parent) => {
  const described = "Both electrodes, with their bound ions, images and depletion layers";
  const scene = makeSvg("svg", {
    class: "scene",
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    role: "img",
    "aria-label": described,
  });
  const story = make("p");
  const download = () => save(TITLE, "svg", "image/svg+xml", new XMLSerializer().serializeToString(scene));
  const { root, title } = frame(parent, [button("SVG", "Download the drawing as SVG", download)], scene, story);
  title.textContent = TITLE;
  return sketched(root, (/** @type {SceneSketch} */ sketch) => {
    const look = theme(root);
    setAll(scene, { "font-family": look.font, "font-size": root.clientWidth < 480 ? 20 : 15 });
    scene.innerHTML = drawing(sketch, look);
    say(story, sketch.story);
  });
});
