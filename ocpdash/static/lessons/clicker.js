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
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };

  /** @param {KeyboardEvent} event */
  function press(event) {
    if (event.key === "Tab") touched = null;
    if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const target = /** @type {Element} */ (event.target);
    // Many clickers send arrows, so a control keeps those only if the keyboard led to it.
    const steering = target.closest(STEERING) && target !== touched;
    if (target.closest("dialog") || (event.key.startsWith("Arrow") && (steering || target.closest(TYPING)))) return;
    event.preventDefault();
    event.stopPropagation();
    const next = Math.min(Math.max(place + KEYS[event.key], 0), last);
    if (next === place || event.repeat) return;
    place = next;
    serial = report(place);
  }

  addEventListener("keydown", press, options);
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
