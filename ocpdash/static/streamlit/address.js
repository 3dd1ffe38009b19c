// The address bar follows the settings. Only another page, or a step of a lesson, adds to the history.

import { component } from "../shared/component.js";

const { pushState, replaceState } = History.prototype;
let steps = 0;

/** Streamlit adds an entry for each change of the query, and at a change of page writes it on the old page's path. */
export function leaveQueriesToUs() {
  for (const name of /** @type {const} */ (["pushState", "replaceState"])) {
    history[name] = (state, title, url) => {
      const moves = new URL(url ?? "", location.href).pathname !== location.pathname;
      if (moves) History.prototype[name].call(history, state, title, url);
    };
  }
}

export default component(() => ({
  /** @param {{page: string, query: string, steps: number}} data */
  update(data) {
    const write = data.steps > steps ? pushState : replaceState;
    steps = data.steps;
    // A late answer for the page before must not touch the entry that Back has gone to.
    const here = new URL(data.page || ".", location.href).pathname === location.pathname;
    if (here && location.search !== `?${data.query}`) write.call(history, {}, "", `?${data.query}`);
  },
}));
