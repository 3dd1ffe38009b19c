// Streamlit replaces a button whose label changes, as Run does for Stop, and the keyboard would lose its place.

import { BUTTON } from "./internals.js";

const LOOK_MS = 200;

/** Gives the focus to the button that has taken the key of the one which was last pressed by keyboard. */
export function keepFocusOnButtons() {
  let looking = 0;
  const stop = () => clearInterval(looking);
  addEventListener("pointerdown", stop, true);
  addEventListener(
    "keydown",
    ({ key, target }) => {
      stop();
      const holder = /** @type {Element} */ (target).closest?.(BUTTON)?.parentElement;
      const name = [...(holder?.classList ?? [])].find((one) => one.startsWith("st-key-"));
      if (!name || (key !== "Enter" && key !== " ")) return;
      looking = setInterval(() => {
        const heir = /** @type {HTMLElement | null} */ (document.querySelector(`.${CSS.escape(name)} button`));
        if (document.activeElement === document.body) heir?.focus({ preventScroll: true });
      }, LOOK_MS);
    },
    true,
  );
}
