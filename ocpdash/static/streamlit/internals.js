// All that the browser's code knows of Streamlit beyond its public interface. A new version may change any of it.
// `ocpdash/streamlit_internals.py` is the same for the server. A test names each thing that has gone.

export const APP = "[data-testid=stApp]";
export const MAIN = "[data-testid=stMain]";
export const BUTTON = ".stButton";
export const COMPONENT = "[data-testid=stBidiComponentRegular]";
const LOADING_WIDGET = "[data-testid=stSkeleton]";
const SCRIPT = "data-test-script-state";
const CONNECTION = "data-test-connection-state";

/** Whether the script has ended, and Streamlit has drawn its own widgets. */
export const isIdle = () =>
  !!document.querySelector(`[${SCRIPT}=notRunning][${CONNECTION}=CONNECTED]`) &&
  !document.querySelector(LOADING_WIDGET);

/** @param {Element} app @param {() => void} action */
export function onReconnect(app, action) {
  const observer = new MutationObserver(() => app.getAttribute(CONNECTION) === "CONNECTED" && action());
  observer.observe(app, { attributeFilter: [CONNECTION] });
  return observer;
}

/**
 * Streamlit adds an entry for each change of the query, and at a change of page writes it on the old page's path.
 * @param {(url: string | URL, adds: boolean) => void} write
 */
export function leaveQueriesToUs(write) {
  for (const name of /** @type {const} */ (["pushState", "replaceState"])) {
    history[name] = (_state, _title, url) => {
      if (url && new URL(url, location.href).pathname !== location.pathname) write(url, name === "pushState");
    };
  }
}

/** Streamlit polls a live run with `setInterval`, and each poll costs several frames. @param {() => boolean} paused */
export function pausePolls(paused) {
  const every = setInterval;
  /** @type {(action: (...given: unknown[]) => void, ms?: number, ...given: unknown[]) => number} */
  const unlessPaused = (action, ms, ...given) => every(() => paused() || action(...given), ms);
  Object.assign(globalThis, { setInterval: unlessPaused });
}
