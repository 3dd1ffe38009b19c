// The browser's history. Each entry holds a page's settings as they were left, whenever the server's answers arrive.

import { busy } from "../shared/component.js";

const MOST_WAIT_MS = 3000;
const { pushState, replaceState } = History.prototype;
/** From Back or Forward until the visitor's next input, the address is right and an answer can only be late. */
let travelling = false;

/** @param {string | URL} url @param {boolean} adds whether it is a new entry */
export function write(url, adds) {
  if (!travelling) (adds ? pushState : replaceState).call(history, {}, "", url);
}

/** A link to another page waits until what was typed before it has reached the address. @param {MouseEvent} click */
async function holdLink(click) {
  const link = /** @type {Element} */ (click.target).closest?.("a");
  const elsewhere = click.ctrlKey || click.metaKey || click.shiftKey || link?.download || link?.target === "_blank";
  if (!link || elsewhere || !click.isTrusted || !busy.has("report")) return;
  click.preventDefault();
  click.stopPropagation();
  const end = performance.now() + MOST_WAIT_MS;
  while (busy.has("report") && performance.now() < end) await new Promise(requestAnimationFrame);
  link.click();
}

export function guardHistory() {
  addEventListener("popstate", () => {
    travelling = true;
  });
  const arrive = (/** @type {Event} */ event) => {
    const { altKey, metaKey, button } = /** @type {MouseEvent} */ (event);
    if (!altKey && !metaKey && !button) travelling = false; // these may be another Back
  };
  for (const kind of ["pointerdown", "click", "keydown", "input", "drop"]) addEventListener(kind, arrive, true);
  addEventListener("click", holdLink, true);
}
