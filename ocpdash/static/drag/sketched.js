// A component that is drawn from a sketch alone, whether the server sent it with the page or as a frame of a drag.

import { blend } from "./blend.js";
import * as drag from "./drag.js";

/**
 * @template Sketch
 * @template {Following & {sketch: Sketch}} Data
 * @param {HTMLElement} element
 * @param {(sketch: Sketch, data: Data) => void} draw
 * @param {() => void} [resized]
 */
export function sketched(element, draw, resized) {
  const sizes = resized && new ResizeObserver(resized);
  sizes?.observe(element);
  /** @type {Data} */
  let latest;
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
    show: (between) => draw(blend(...between), latest),
    release() {
      element.style.height = "";
      draw(latest.sketch, latest);
    },
  };
  return {
    /** @param {Data} data */
    update(data) {
      latest = data;
      Object.assign(part, { follows: data.follows, seen: data.seen });
      drag.updated(part);
      if (!drag.isHeld(part)) draw(data.sketch, data);
    },
    remove() {
      sizes?.disconnect();
      drag.removed(part);
    },
  };
}
