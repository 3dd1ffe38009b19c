// Every page has this component. It keeps the address bar on the settings, and the session alive through a restart.

import { component, takeReceipt } from "../shared/component.js";
import { drawn } from "./drawn.js";
import { write } from "./history.js";
import { APP, onReconnect } from "./internals.js";

let steps = 0;

export default component((parent, report) => {
  const app = /** @type {HTMLElement} */ (parent.closest(APP));
  // A restarted server knows no widget until it has run the page, and Streamlit would spend the next click on that.
  const reconnects = onReconnect(app, async () => {
    app.inert = true;
    report("reconnected");
    await drawn();
    app.inert = false;
  });
  return {
    /** @param {{page: string, query: string, steps: number, seen: number, session: string}} data */
    update(data) {
      takeReceipt(data);
      // Only another page, or a step of a lesson, adds to the history.
      const adds = data.steps > steps;
      steps = data.steps;
      // A late answer for the page before must not touch this one's entry.
      const here = new URL(data.page || ".", location.href).pathname === location.pathname;
      if (here && location.search !== `?${data.query}`) write(`?${data.query}`, adds);
    },
    remove: () => reconnects.disconnect(),
  };
});
