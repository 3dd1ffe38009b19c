// On a phone the sidebar would cover the chart. There the sliders move to the foot of the screen, one shown at a time.

import { make } from "../shared/dom.js";

const narrow = matchMedia("(max-width: 767px)"); // where Streamlit folds its sidebar away
const THEME = ["text", "background", "secondary-background", "primary", "border"].map((name) => `--st-${name}-color`);
const tabs = make("div", { className: "ocp-tabs", role: "group", ariaLabel: "Which slider to show" });
const dock = make("div", { className: "ocp-dock", role: "region", ariaLabel: "Sliders" }, tabs);

/** @type {Map<HTMLElement, {home: HTMLElement, tab: HTMLButtonElement}>} */
const sliders = new Map();
let chosen = "Voltage"; // where a page has it, it is what the page is about

function arrange() {
  const docked = narrow.matches && sliders.size > 0;
  const order = [...sliders].sort(([, a], [, b]) => (a.home.compareDocumentPosition(b.home) & 2 ? 1 : -1));
  const [shown] = order.find(([, { tab }]) => tab.textContent === chosen) ?? order[0] ?? [];
  for (const [slider, { home, tab }] of order) {
    const parent = docked ? dock : home;
    if (slider.parentElement !== parent) parent.append(slider);
    slider.hidden = docked && slider !== shown;
    tab.ariaPressed = String(slider === shown);
    const style = getComputedStyle(home);
    for (const name of THEME) dock.style.setProperty(name, style.getPropertyValue(name));
    Object.assign(dock.style, { fontFamily: style.fontFamily, colorScheme: style.colorScheme });
  }
  if (order.some(([, { tab }], index) => tabs.children[index] !== tab)) tabs.append(...order.map(([, { tab }]) => tab));
  tabs.hidden = sliders.size < 2;
  document.body.classList.toggle("ocp-docked", docked);
  if (!docked) dock.remove();
  else if (!dock.isConnected) document.body.append(dock);
}

narrow.addEventListener("change", arrange);

/** @param {HTMLElement} slider @param {HTMLElement} home its place on a wide screen @param {string} label */
export function join(slider, home, label) {
  if (!sliders.has(slider)) {
    const tab = make("button", { type: "button", textContent: label.split(" ").at(-1), ariaLabel: `Show ${label}` });
    tab.onclick = () => {
      chosen = tab.textContent ?? "";
      arrange();
    };
    sliders.set(slider, { home, tab });
  }
  if (narrow.matches) arrange();
}

/** @param {HTMLElement} slider */
export function leave(slider) {
  sliders.get(slider)?.tab.remove();
  slider.remove();
  if (sliders.delete(slider)) arrange();
}
