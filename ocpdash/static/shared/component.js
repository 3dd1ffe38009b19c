// Streamlit calls a component's function at every change of its data. This makes that one view, which is updated.

let serial = 0;

/**
 * @template Data
 * @typedef {{update(data: Data): void, remove?(): void}} View
 */

/**
 * `report` sends a value to the server, and returns a serial that rises with each.
 * @template Data
 * @param {(parent: HTMLElement, report: Tell) => View<Data>} make
 */
export function component(make) {
  /** @type {WeakMap<HTMLElement, {view: View<Data>, send: (name: string, value: unknown) => void}>} */
  const mounted = new WeakMap();
  /** @param {{parentElement: HTMLElement, data: Data, setStateValue: (name: string, value: unknown) => void}} call */
  return ({ parentElement: parent, data, setStateValue }) => {
    /** @type {Tell} */
    const report = (value) => {
      serial = Math.max(serial + 1, Date.now());
      mounted.get(parent)?.send("report", { value, serial });
      return serial;
    };
    const view = mounted.get(parent)?.view ?? make(parent, report);
    mounted.set(parent, { view, send: setStateValue });
    view.update(data);
    // This is also called when one update overtakes another.
    return () => setTimeout(() => !parent.isConnected && mounted.delete(parent) && view.remove?.());
  };
}
