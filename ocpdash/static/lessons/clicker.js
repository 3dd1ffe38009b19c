// A presenter's keys. Each press reports the place that it leads to, so quick presses are never lost.

import { component } from "../shared/component.js";

/** @type {Record<string, number>} */
const KEYS = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1 };
const TYPING = "input[type=text], textarea, select";
const STEERING = "input[type=range], [role=slider], [role=application], [role=menu]";

export default component((_, report) => {
  let [place, last, serial] = [0, 0, 0];
  /** @type {Element | null} */
  let touched = null;
  /** @type {Element | null} a box that has the focus, but whose value has been entered */
  let entered = null;
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };

  /** @param {KeyboardEvent} event */
  function press(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    if (event.key === "Tab") touched = entered = null;
    if (event.key === "Enter" || event.key === "Escape") entered = target;
    if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    // Many clickers send arrows, so a control keeps those only if the keyboard led to it.
    const steering = target.closest(STEERING) && target !== touched;
    const box = target.closest(TYPING);
    const typing = box && (target !== entered || target.ariaInvalid === "true");
    if (target.closest("dialog") || (event.key.startsWith("Arrow") && (steering || typing))) return;
    event.preventDefault();
    event.stopPropagation();
    if (box) target.blur(); // which sends what was typed
    const next = Math.min(Math.max(place + KEYS[event.key], 0), last);
    if (next === place || event.repeat) return;
    place = next;
    serial = report(place);
  }

  addEventListener("keydown", press, options);
  for (const name of ["input", "pointerdown"]) addEventListener(name, () => (entered = null), options);
  for (const name of ["pointerup", "pointercancel"])
    addEventListener(name, () => setTimeout(() => (touched = document.activeElement)), options);
  let session = "";
  return {
    /** @param {{place: number, last: number, seen: number, session: string}} data */
    update(data) {
      if (data.seen >= serial || data.session !== session) ({ place, last, session } = data);
    },
    remove: () => listening.abort(),
  };
});
