// The one signal by which a page says that it is drawn. Tests and benchmarks wait for it as `ocpDrawn()`.

import { busy, mounted } from "../shared/component.js";
import { COMPONENT, isIdle } from "./internals.js";

const isDrawn = () =>
  isIdle() &&
  !busy.size &&
  document.fonts.status === "loaded" &&
  [...document.querySelectorAll(COMPONENT)].every((parent) => mounted.has(parent));

/** Two frames in a row, since a component gets its data a moment after Streamlit has drawn the rest. */
export async function drawn() {
  for (let still = 0; still < 2; still = isDrawn() ? still + 1 : 0) await new Promise(requestAnimationFrame);
}
