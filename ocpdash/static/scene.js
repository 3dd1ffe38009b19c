// Both electrodes to scale, redrawn in the browser as the voltage is scrubbed. Lengths are in ion diameters.

const WIDTH = 640, HEIGHT = 380, METAL = 44;
const ION = "#d55e00", IMAGE = "#3b92d1";

function electrode(view, which, at, scale, ink) {
  const { bound, width, charge } = view.data.electrodes[which];
  const down = which === 0 ? 1 : -1;
  const y = (z) => (which === 0 ? METAL : HEIGHT - METAL) + down * z * scale;
  const band = (from, to, fill) =>
    `<rect x="0" width="${WIDTH}" y="${Math.min(from, to)}" height="${Math.abs(to - from)}" ${fill}/>`;
  const label = (words, height, anchor = "start") =>
    `<text x="${anchor === "start" ? 8 : WIDTH - 8}" y="${height + 5}" text-anchor="${anchor}" fill="${ink}">${words}</text>`;
  const depth = Math.max(width[at], 0);
  const sign = Math.abs(charge[at]) < 1e-9 ? "uncharged" : charge[at] > 0 ? "anode (+)" : "cathode (−)";
  let parts = band(y(0), y(0) - down * METAL, 'fill="#8592a0" fill-opacity="0.4"');
  parts += band(y(0), y(depth), 'fill="url(#ocp-background)"');
  parts += band(y(depth), HEIGHT / 2 - down * 4, 'fill="#e69f00" fill-opacity="0.2"');
  const spacing = scale / Math.sqrt(Math.max(bound[at], 1e-12)), radius = Math.max(scale / 2, 1);
  for (let x = spacing / 2; x < WIDTH / 2 + radius; x += spacing) {
    for (const centre of [WIDTH / 2 - x, WIDTH / 2 + x]) {
      parts += `<circle class="ion" cx="${centre}" cy="${y(0.5)}" r="${radius}" fill="${ION}"/>`;
      parts += `<circle cx="${centre}" cy="${y(-0.5)}" r="${Math.max(radius - 1, 1)}" fill="none" stroke="${IMAGE}" stroke-width="2"/>`;
    }
  }
  parts += label(`Metal ${which + 1}, ${sign}`, y(0) - down * (METAL - 11));
  if (depth * scale > 2 * radius + 24) {
    parts += label(`Depletion layer, ${(depth * view.data.diameter).toPrecision(2)} Å`, y(depth) - down * 12, "end");
  }
  return parts + (which === 0 ? label("Neutral bulk (not to scale)", HEIGHT / 2 - 16) : "");
}

function draw(view) {
  const { data, root } = view, at = Number(view.slider.value), { ink, paper, font } = theme(root);
  const deepest = Math.max(...data.electrodes.flatMap((one) => one.width), 1);
  const scale = Math.min((HEIGHT / 2 - METAL - 30) / deepest, 20);
  const ruler = 10 ** Math.floor(Math.log10((WIDTH / 5 / scale) * data.diameter));
  const rule = (ruler / data.diameter) * scale;
  view.scene.setAttribute("font-family", font);
  view.scene.setAttribute("font-size", root.clientWidth < 480 ? 20 : 15);
  view.scene.innerHTML = `
    <defs><pattern id="ocp-background" width="14" height="12" patternUnits="userSpaceOnUse">
      <path d="M4 6h6" stroke="${IMAGE}" stroke-opacity="0.55"/></pattern></defs>
    <rect width="${WIDTH}" height="${HEIGHT}" fill="${paper}"/>
    ${electrode(view, 0, at, scale, ink)}${electrode(view, 1, at, scale, ink)}
    <path d="M${WIDTH - 8 - rule} ${HEIGHT - 10}h${rule}" stroke="${ink}" stroke-width="2"/>
    <text x="${WIDTH - 14 - rule}" y="${HEIGHT - 6}" text-anchor="end" fill="${ink}">${ruler} Å</text>`;
  root.querySelector("output").textContent = data.labels[at];
  view.slider.setAttribute("aria-valuetext", data.labels[at]);
  root.querySelector("p").textContent = data.stories[data.story[at]];
  window.ocpScrub = at;
  window.dispatchEvent(new Event("ocp-scrub"));
}

function mount(parent) {
  const view = {};
  const body = `<svg class="scene" xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}"
    role="img" aria-label="Both electrodes, with their bound ions, images and depletion layers"></svg>
    <label>Voltage <input type="range" min="0" title="Drag, or use the arrow keys"><output></output></label><p></p>`;
  const download = () => save(view.data.title, "svg", "image/svg+xml", new XMLSerializer().serializeToString(view.scene));
  view.root = frame(parent, body, [["SVG", "Download the drawing as SVG", download]]);
  view.scene = view.root.querySelector("svg");
  view.slider = view.root.querySelector("input");
  view.slider.oninput = () => {
    cancelAnimationFrame(view.pending);
    view.pending = requestAnimationFrame(() => draw(view));
  };
  return view;
}

export default function ({ parentElement, data: sent, setTriggerValue }) {
  const data = JSON.parse(sent.scene);
  const view = (parentElement.ocpView ??= mount(parentElement));
  const moved = view.data?.voltages[view.slider.value] !== data.voltages[view.slider.value];
  // The server's echo of an earlier position must not pull back a slider that has moved on.
  const keep = !moved && document.activeElement === view.slider;
  view.data = data;
  view.root.querySelector("h2").textContent = data.title;
  view.slider.max = data.voltages.length - 1;
  if (!keep) view.slider.value = data.start;
  view.slider.onchange = () => {
    clearTimeout(view.report);
    view.report = setTimeout(() => setTriggerValue("voltage", String(data.voltages[view.slider.value])), 400);
  };
  draw(view);
  return () => {
    clearTimeout(view.report);
    view.root.remove();
    delete parentElement.ocpView;
  };
}
