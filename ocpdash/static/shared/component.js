// Streamlit calls a component's function at every change of its data. This makes that one view, which is updated.

/** @type {WeakMap<Element, {view: View<Loose>, send: (name: string, value: unknown) => void}>} */
export const mounted = new WeakMap();
/** @type {Set<unknown>} whatever has yet to report, or to draw */
export const busy = new Set();
let serial = 0;
let session = "";

/** A report is waited for until the server has seen it, or has started anew. @param {{seen: number, session: string}} receipt */
export function takeReceipt(receipt) {
  if (receipt.seen >= serial || receipt.session !== session) busy.delete("report");
  session = receipt.session;
}

/**
 * @template Data
 * @typedef {{update(data: Data): void, remove?(): void}} View
 */

/**
 * `report` sends a value to the server, and returns a serial that rises with each.
 * @template Data
 * @param {(parent: HTMLElement, report: Tell, first: Data) => View<Data>} make
 */
export function component(make) {
  /** @param {{parentElement: HTMLElement, data: Data, setStateValue: (name: string, value: unknown) => void}} call */
  return ({ parentElement: parent, data, setStateValue }) => {
    /** @type {Tell} */
    const report = (value) => {
      serial = Math.max(serial + 1, Date.now());
      busy.add("report");
      mounted.get(parent)?.send("report", { value, serial, session });
      return serial;
    };
    const view = mounted.get(parent)?.view ?? make(parent, report, data);
    mounted.set(parent, { view, send: setStateValue });
    view.update(data);
    // This is also called when one update overtakes another.
    return () => setTimeout(() => !parent.isConnected && mounted.delete(parent) && view.remove?.());
  };
}
