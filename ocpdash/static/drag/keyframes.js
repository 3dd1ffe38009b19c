// The frames known along one slider, and which to ask for next: close together at the thumb, sparse far from it.

import { written } from "../slider/track.js";
import { ask } from "./socket.js";

const IN_FLIGHT = 5; // enough to keep a slow network busy, and few enough to turn with the hand
const MOST_FRAMES = 300;
const SCOUTS = [0, 0.18, -0.18, 1, -1]; // from the start, so that there is a frame on either side at once
const WORTH = 0.5; // a gap is filled if it is this wide beside its distance from the thumb

export class Keyframes {
  /**
   * @param {string} name of the setting
   * @param {import("../slider/track.js").Track} track
   * @param {{view: string, link: Record<string, string>, parts: Record<string, number[]>}} request
   * @param {() => void} arrived
   */
  constructor(name, track, request, arrived) {
    this.name = name;
    this.track = track;
    this.request = request;
    this.arrived = arrived;
    this.keys = track.keys().map((value) => ({ value, position: track.positionOf(value) }));
    /** @type {{position: number, parts: Record<string, Loose>}[]} */
    this.frames = [];
    /** @type {Map<number, number>} the position of each value that was asked for */
    this.asked = new Map();
    /** @type {number[]} */
    this.urgent = [];
    /** @type {number | null} where frames are wanted, if anywhere */
    this.aim = null;
    this.flying = 0;
  }

  /** @param {number} value */
  scout(value) {
    const start = this.track.positionOf(value);
    const nearest = (/** @type {number} */ position) =>
      this.keys.reduce((a, b) => (Math.abs(b.position - position) < Math.abs(a.position - position) ? b : a));
    this.urgent = SCOUTS.map((step) => (step ? nearest(start + step).value : value));
    this.pump();
  }

  /** @param {number} value */
  exactly(value) {
    this.urgent.unshift(value);
    this.pump();
  }

  /** @param {number | null} position */
  aimAt(position) {
    this.aim = position;
    this.pump();
  }

  next() {
    this.urgent = this.urgent.filter((value) => !this.asked.has(value));
    if (this.urgent.length || this.aim === null) return this.urgent.shift();
    const known = [...this.asked.values()];
    let best;
    let most = WORTH;
    for (const { value, position } of this.keys) {
      const gap = Math.min(...known.map((other) => Math.abs(other - position)));
      const worth = gap / (Math.abs(position - this.aim) + 0.025);
      if (worth > most) [best, most] = [value, worth];
    }
    return best;
  }

  pump() {
    while (this.flying < IN_FLIGHT && this.asked.size < MOST_FRAMES) {
      const value = this.next();
      if (value === undefined) return;
      this.fetch(value);
    }
  }

  /** @param {number} value */
  async fetch(value) {
    const position = this.track.positionOf(value);
    this.asked.set(value, position);
    this.flying++;
    const answer = await ask({ ...this.request, link: { ...this.request.link, [this.name]: written(value) } });
    this.flying--;
    if (!answer) return void this.asked.delete(value); // no connection; a later move asks again
    if (answer.parts) {
      this.frames.push({ position, parts: answer.parts });
      this.frames.sort((a, b) => a.position - b.position);
      this.arrived();
    }
    this.pump();
  }

  /** The frames on either side of a position, and how far it is from the first to the second. @param {number} position */
  around(position) {
    const before = this.frames.findLast((frame) => frame.position <= position) ?? this.frames[0];
    const after = this.frames.find((frame) => frame.position >= position) ?? before;
    if (!before) return null;
    const gap = after.position - before.position;
    return { before, after, share: gap > 0 ? (position - before.position) / gap : 0 };
  }
}
