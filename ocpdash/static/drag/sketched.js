// A component that is drawn from a sketch alone, whether the server sent it with the page or as a frame of a drag.

import { blend } from "./blend.js";
import * as drag from "./drag.js";

/**
 * @template Sketch
 * @template {Following & {sketch: Sketch}} Data
 * @param {HTMLElement} element
 * @param {(sketch: Sketch, data: Data) => void} draw
 * @param {{sized?: boolean}} [options] a `sized` drawing is made anew whenever its element changes size
 */
export function sketched(element, draw, { sized } = {}) {
  /** @type {Data} */
  let latest;
  /** @type {Sketch} */
  let shown;
  const paint = (/** @type {Sketch} */ sketch) => {
    shown = sketch;
    draw(sketch, latest);
  };
  const sizes = new ResizeObserver(() => paint(shown));
  if (sized) sizes.observe(element);
  /** @type {Part} */
  const part = {
    element,
    follows: null,
    seen: 0,
    hold() {
      // What stands below must not jump as the words change.
      element.style.height ||= `${element.getBoundingClientRect().height}px`;
      return true;
    },
    show: (between) => paint(blend(...between)),
    release() {
      element.style.height = "";
      paint(latest.sketch);
    },
  };
  return {
    /** @param {Data} data */
    update(data) {
      latest = data;
      Object.assign(part, { follows: data.follows, seen: data.seen });
      drag.updated(part);
      if (!drag.isHeld(part)) paint(data.sketch);
    },
    remove() {
      sizes.disconnect();
      drag.removed(part);
    },
  };
}
