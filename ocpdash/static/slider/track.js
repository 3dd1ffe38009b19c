// A slider's scale. Its stops are evenly spaced along the track, whose positions run from 0 to 1.

const FIGURES = 3;

/** @param {number} value */
export const written = (value) => (Number.isFinite(value) ? String(value) : "inf");

export class Track {
  /** @param {SliderData} data */
  constructor(data) {
    this.stops = data.stops.map(Number);
    this.last = this.stops.length - 1;
    this.catches = data.catches;
    this.discrete = data.discrete;
  }

  /** @param {number} position */
  valueAt(position) {
    const place = Math.min(Math.max(position, 0), 1) * this.last;
    const nearest = Math.round(place);
    if (this.discrete || Math.abs(place - nearest) < 1e-6) return this.stops[nearest];
    const [low, high] = this.stops.slice(Math.floor(place));
    const share = place % 1;
    const value = Number.isFinite(high) ? low + share * (high - low) : low / (1 - share);
    // Next to zero, three figures would be far finer than a pixel.
    const grain = Number.isFinite(high) ? 10 ** Math.floor(Math.log10(high - low) - 1) : 1;
    return Number((Math.round(value / grain) * grain).toPrecision(FIGURES)) + 0;
  }

  /** @param {number} value */
  positionOf(value) {
    const above = this.stops.findIndex((stop) => stop >= value);
    if (above <= 0) return above ? 1 : 0;
    const [low, high] = this.stops.slice(above - 1);
    const share = value === high ? 1 : Number.isFinite(high) ? (value - low) / (high - low) : 1 - low / value;
    return (above - 1 + share) / this.last;
  }

  /** The value under a pointer, which a round value catches within `reach`. @param {number} position @param {number} reach */
  caught(position, reach) {
    const index = this.catches.find((index) => Math.abs(index / this.last - position) <= reach);
    return index === undefined ? this.valueAt(position) : this.stops[index];
  }

  /** The stop that lies `count` stops from a value. @param {number} value @param {number} count */
  stepped(value, count) {
    const place = this.positionOf(value) * this.last;
    const from = count > 0 ? Math.floor(place + 1e-9) : Math.ceil(place - 1e-9);
    return this.stops[Math.min(Math.max(from + count, 0), this.last)];
  }

  /** The values at which frames are computed. They are the same for every visitor, so the server can keep them. */
  keys() {
    const count = this.last * Math.ceil(48 / this.last);
    return [...new Set(Array.from({ length: count + 1 }, (_, index) => this.valueAt(index / count)))];
  }
}
