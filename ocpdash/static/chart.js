// A Plotly chart that is updated in place, so that it neither flickers nor loses its zoom.

function loadPlotly(version) {
  window.ocpPlotly ??= new Promise((resolve, reject) => {
    // Relative, so that it also works under a reverse proxy's sub-path.
    const script = Object.assign(document.createElement("script"), { src: `ocp-assets/plotly.min.js?${version}` });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => { window.ocpPlotly = null; reject(new Error("Plotly did not load")); };
    document.head.append(script);
  });
  return window.ocpPlotly;
}

const quote = (cell) => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

// A trace is exported if it has `meta`, whose name the server has already made safe for a spreadsheet.
function csv(figure) {
  const lines = figure.notes.map((note) => `# ${note}`);
  lines.push(["series", ...figure.columns, "error", "valid"].join(","));
  for (const trace of figure.data.filter((trace) => trace.meta)) {
    const { name, valid = true, omit = [] } = trace.meta;
    const add = (values, error) => {
      if (values.every((value) => value !== null)) lines.push([quote(name), ...values, error ?? "", valid].join(","));
    };
    if (trace.type === "heatmap") trace.z.forEach((row, j) => row.forEach((z, i) => add([trace.x[i], trace.y[j], z])));
    else trace.x.forEach((x, i) => omit.includes(i) || add([x, trace.y[i], ...(trace.z ? [trace.z[i]] : [])], trace.error_y?.array[i]));
  }
  return `\ufeff${lines.join("\n")}\n`;
}

async function svg(view) {
  const { plot, figure } = view;
  const layout = { ...plot.layout, paper_bgcolor: theme(plot).paper };
  const size = { width: Math.max(plot.clientWidth, 700), height: plot.clientHeight };
  const url = await window.Plotly.toImage({ data: plot.data, layout }, { format: "svg", ...size });
  save(figure.title, "svg", "image/svg+xml", decodeURIComponent(url.slice(url.indexOf(",") + 1)));
}

// Move the traces that follow the voltage scrubber to its position.
function scrub(view) {
  const frames = view.figure?.scrub;
  if (!frames || !view.plot.data) return;
  const at = Math.min(window.ocpScrub ?? 0, frames[0].x.length - 1);
  const update = { x: frames.map((one) => one.x[at]), y: frames.map((one) => one.y[at]) };
  window.Plotly.restyle(view.plot, update, frames.map((one) => one.trace));
}

function mount(parent) {
  const view = {};
  view.root = frame(parent, '<div class="plot" role="img"></div>', [
    ["Reset zoom", "Show the whole chart again", () => { view.resets = (view.resets ?? 0) + 1; draw(view); }],
    ["CSV", "Download the data as CSV", () => save(view.figure.title, "csv", "text/csv", csv(view.figure))],
    ["SVG", "Download the chart as SVG", () => svg(view)],
  ]);
  view.plot = view.root.querySelector(".plot");
  view.reset = view.root.querySelector("button");
  view.reset.hidden = true;
  view.follow = () => scrub(view);
  window.addEventListener("ocp-scrub", view.follow);
  view.sizes = new ResizeObserver(() => view.width && view.width !== view.plot.clientWidth && draw(view));
  view.sizes.observe(view.plot);
  return view;
}

// Charts draw one at a time, each after the last has been painted, so the first is never kept waiting for the rest.
function draw(view) {
  if (view.waiting) return;
  view.waiting = true;
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  window.ocpQueue = (window.ocpQueue ?? Promise.resolve()).then(() => redraw(view)).catch(console.error).then(painted);
}

async function redraw(view) {
  const Plotly = await loadPlotly(view.version).finally(() => { view.waiting = false; });
  const { plot, reset } = view;
  if (!plot.isConnected || !plot.clientWidth) return;
  const { ink, paper, font } = theme(plot);
  const themed = (key, value) => (key.endsWith("color") && { ink, paper }[value]) || value;
  const figure = (view.figure = JSON.parse(view.text, themed));
  const revision = `${figure.layout.uirevision} ${view.resets}`;
  if (revision !== view.revision) view.zoom = {};
  reset.hidden = !Object.keys(view.zoom).length;
  // Plotly would give up a zoom whenever the server sends new ranges, which most slider moves do.
  for (const axis of ["xaxis", "yaxis"]) if (view.zoom[axis]) figure.layout[axis].range = [...view.zoom[axis]];
  view.revision = figure.layout.uirevision = revision;
  figure.layout.font.family = font;
  view.width = figure.layout.width = plot.clientWidth;
  const first = !plot.data;
  // On a touch screen a drag must scroll the page.
  if (matchMedia("(pointer: coarse)").matches) figure.layout.dragmode = false;
  await Plotly.react(plot, figure.data, figure.layout, { displayModeBar: false, showTips: false, doubleClick: false });
  if (first) {
    plot.on("plotly_relayout", (change) => {
      for (const part of Object.keys(change).map((key) => key.split(".")[0])) view.zoom[part] = plot.layout[part]?.range;
      reset.hidden = false;
    });
    plot.on("plotly_doubleclick", reset.onclick);
  }
  scrub(view);
}

export default function ({ parentElement, data }) {
  const view = (parentElement.ocpView ??= mount(parentElement));
  Object.assign(view, { text: data.figure, version: data.plotly });
  view.root.querySelector("h2").textContent = data.title;
  view.plot.setAttribute("aria-label", `Chart: ${data.title}. The CSV button gives its data.`);
  view.plot.style.height = `${data.height}px`;
  draw(view);
  return () => {
    view.sizes.disconnect();
    window.removeEventListener("ocp-scrub", view.follow);
    window.Plotly?.purge(view.plot);
    view.root.remove();
    delete parentElement.ocpView;
  };
}
