// A run's stills and films, fetched one at a time and kept. While the run goes on, newer ones replace them.

const RETRY_MS = 1000;
const MOST_KEPT = 24;

/**
 * One kind of document of one run. Only the latest wish is fetched, so a drag leaves no queue behind it.
 * @template {{rounds: number}} Document
 */
export class Footage {
  /** @param {string} run its key @param {() => void} changed is called when it is worth asking again */
  constructor(run, changed) {
    this.address = new URL(`ocp-ions/${run}`, document.baseURI);
    this.changed = changed;
    /** @type {Map<string, Document>} */
    this.kept = new Map();
    this.busy = false;
    this.failed = false;
  }

  /** What is at hand. If that is from before so many rounds, it is fetched anew. @param {string} query @param {number} rounds */
  get(query, rounds) {
    const kept = this.kept.get(query);
    if (!this.busy && !(kept && kept.rounds >= rounds)) this.fetch(query, rounds, !!kept);
    return kept;
  }

  /** @param {string} query @param {number} rounds @param {boolean} again */
  async fetch(query, rounds, again) {
    this.busy = true;
    const started = performance.now();
    /** @type {Document | undefined} */
    const found = await fetch(this.address + query)
      .then((answer) => (answer.ok ? answer.json() : undefined))
      .catch(() => undefined);
    this.failed = !found;
    if (found) {
      this.kept.delete(query);
      this.kept.set(query, found);
      for (const old of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(old);
    }
    this.changed();
    // A newer edition can wait, and a large cell's must not keep the network busy.
    if (!found || found.rounds < rounds) await pause(RETRY_MS * (1 + Math.random()));
    else if (again) await pause(5 * (performance.now() - started));
    this.busy = false;
    this.changed();
  }
}

/** @param {number} ms */
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
