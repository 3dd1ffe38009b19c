// The dialog behind a chart's Export button: a figure for a paper, or a Python script.

import { button, make, save } from "../shared/dom.js";
import { png, printed } from "./paper-figure.js";
import { python } from "./python-script.js";

const SIZES = { "One column": [85, 75, 7], "Two columns": [178, 110, 9], Slide: [254, 143, 14] };
const TOO_SMALL = "The text does not fit at this size. Make the figure larger, the type smaller or the names shorter.";

/** @param {string} label @param {HTMLElement} input */
const field = (label, input) => make("label", {}, make("span", {}, label), input);

/** @param {number} min @param {number} max */
const numberBox = (min, max) =>
  make("input", { type: "number", min: String(min), max: String(max), step: "any", required: true });

/** @param {string} script @param {HTMLElement} within */
async function copy(script, within) {
  try {
    await navigator.clipboard.writeText(script);
    return true;
  } catch {
    // A page that is not served over HTTPS has no clipboard of that kind.
    const holder = within.appendChild(make("textarea", { value: script }));
    holder.select();
    const copied = document.execCommand("copy");
    holder.remove();
    return copied;
  }
}

/** @param {ChartData} data @param {Loose} plot the chart on the page */
export function openExport(data, plot) {
  /** @type {Figure} */
  const figure = JSON.parse(data.figure);
  const listed = figure.data.filter((trace) => trace.showlegend !== false && trace.type !== "heatmap");
  const names = new Map(
    listed.map(({ ocp: { name } }) => [name, make("input", { value: name, ariaLabel: `Name of ${name}` })]),
  );
  const boxes = [numberBox(40, 500), numberBox(30, 500), numberBox(4, 36)];
  const size = make(
    "select",
    {},
    ...Object.keys(SIZES).map((name) => make("option", { selected: name === "Two columns" }, name)),
  );
  const preview = make("img", { alt: "The figure as it will be saved" });
  const status = make("p", { role: "status" });

  const choices = () => {
    const [width, height, points] = boxes.map((box) => box.valueAsNumber);
    return { width, height, points, names: new Map([...names].map(([name, box]) => [name, box.value.trim()])) };
  };
  async function render() {
    if (!boxes.every((box) => box.reportValidity())) return "";
    // Plotly gives up when the margins leave no room at all.
    const { svg, fits } = await printed(data.figure, plot, choices()).catch(() => ({ svg: "", fits: false }));
    preview.hidden = !svg;
    preview.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    status.textContent = fits ? "" : TOO_SMALL;
    return svg;
  }
  function takeSize() {
    const values = SIZES[/** @type {keyof typeof SIZES} */ (size.value)];
    for (const [index, box] of boxes.entries()) box.value = String(values[index]);
  }

  const actions = [
    button("SVG", "Download the chart as SVG", async () => {
      const svg = await render();
      if (svg) save(data.title, "svg", "image/svg+xml", svg);
    }),
    button("PNG, 300 dpi", "Download the chart as PNG, 300 dpi", async () => {
      const svg = await render();
      if (svg) save(data.title, "png", "image/png", await png(svg, choices()));
    }),
    button("Copy as Python", "Copy as Python", async () => {
      const copied = await copy(python(figure), dialog);
      status.textContent = copied
        ? "The script is on the clipboard."
        : "The browser would not copy it. Download it instead.";
    }),
    button(".py", "Download the Python script", () => save(data.title, "py", "text/x-python", python(figure))),
    button("Close", "Close", () => dialog.close()),
  ];
  const labels = ["Width (mm)", "Height (mm)", "Type (pt)"];
  const settings = make(
    "div",
    { className: "settings", onchange: render },
    field("Size", size),
    ...boxes.map((box, index) => field(labels[index], box)),
    make(
      "fieldset",
      { hidden: !names.size },
      make("legend", {}, "Names in the legend; clear one to leave it out"),
      ...names.values(),
    ),
  );
  const dialog = make(
    "dialog",
    { className: "ocp-export", ariaLabel: `Export: ${data.title}`, onclose: () => dialog.remove() },
    make("h2", {}, `Export: ${data.title}`),
    settings,
    make("div", { className: "preview" }, preview),
    status,
    make("footer", {}, ...actions),
  );
  size.onchange = takeSize;
  takeSize();
  plot.after(dialog);
  dialog.showModal();
  render();
}
