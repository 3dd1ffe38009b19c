// The thing that one picks up, by mouse, finger or keyboard. To a screen reader it is a slider.

import { make, setAll } from "../../shared/dom.js";

/** @type {Record<string, number>} steps for each key */
const KEYS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, End: 1e6, Home: -1e6 };
const LEAST_PIXELS = 44;

export class Handle {
  /**
   * @param {HTMLElement} parent
   * @param {string} name
   * @param {{drag(to: Point): void, step(count: number): void}} moves `to` is in the parent's pixels
   */
  constructor(parent, name, { drag, step }) {
    const hint = make("span", { className: "hint", textContent: "Drag me", ariaHidden: "true" });
    const element = make("div", { className: "handle", role: "slider", ariaLabel: name }, hint);
    this.element = parent.appendChild(element);
    /** @type {Point} */
    this.centre = [0, 0];
    /** @type {{pointer: number, offset: Point} | undefined} so that it does not jump to the pointer */
    let grip;
    element.onpointerdown = ({ button, pointerId, clientX, clientY }) => {
      if (button || grip) return;
      grip = { pointer: pointerId, offset: [this.centre[0] - clientX, this.centre[1] - clientY] };
      element.setPointerCapture(pointerId);
    };
    element.onpointermove = ({ pointerId, clientX, clientY }) => {
      if (grip?.pointer === pointerId) drag([clientX + grip.offset[0], clientY + grip.offset[1]]);
    };
    element.onlostpointercapture = ({ pointerId }) => {
      if (grip?.pointer === pointerId) grip = undefined;
    };
    element.onkeydown = (event) => {
      if (!(event.key in KEYS) || event.altKey || event.metaKey) return; // Alt and an arrow is Back
      event.preventDefault();
      step(KEYS[event.key]);
    };
  }

  /**
   * @param {Point} centre
   * @param {number} size of what it rings, in pixels
   * @param {{hidden: boolean, hinted: boolean, span: number[], value: number, words: string}} state
   */
  place(centre, size, { hidden, hinted, span, value, words }) {
    const { element } = this;
    this.centre = centre;
    const width = Math.max(size + 20, LEAST_PIXELS);
    element.hidden = hidden;
    element.classList.toggle("hinted", hinted);
    const [min, max, now] = [...span, value].map((number) => Number(number.toPrecision(6)));
    setAll(element, {
      style: `width: ${width}px; height: ${width}px; left: ${centre[0] - width / 2}px; top: ${centre[1] - width / 2}px`,
      tabindex: 0,
      "aria-valuemin": min,
      "aria-valuemax": max,
      "aria-valuenow": now,
      "aria-valuetext": hidden ? "" : words,
    });
  }
}

/** So many steps on, to a whole number of them. @param {number} value @param {number} count @param {number} step */
export function stepped(value, count, step) {
  const from = count > 0 ? Math.floor(value / step + 1e-9) : Math.ceil(value / step - 1e-9);
  return (from + count) * step;
}
