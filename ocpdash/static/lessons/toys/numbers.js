// Reading the server's tables, and writing numbers for a student.

import { tenTo } from "../../shared/powers.js";

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The row before x in a rising column. @param {number[]} xs @param {number} x */
const rowOf = (xs, x) =>
  clamp(
    xs.findLastIndex((entry) => entry <= x),
    0,
    xs.length - 2,
  );

/** Along a straight line between rows. @param {number[]} xs @param {number[]} ys @param {number} x */
export function linear(xs, ys, x) {
  const row = rowOf(xs, x);
  return ys[row] + ((ys[row + 1] - ys[row]) * (x - xs[row])) / (xs[row + 1] - xs[row]);
}

/** Along a power law between rows. @param {number[]} xs @param {number[]} ys @param {number} x */
export function powerLaw(xs, ys, x) {
  const row = rowOf(xs, x);
  return ys[row] * (ys[row + 1] / ys[row]) ** (Math.log(x / xs[row]) / Math.log(xs[row + 1] / xs[row]));
}

/** With its trailing zeros, so that a readout does not jitter. @param {number} value */
export function written(value, digits = 3) {
  const [mantissa, power] = value.toExponential(digits - 1).split("e");
  if (Math.abs(Number(power)) > 4) return `${mantissa}×${tenTo(Number(power))}`;
  const places = Math.max(digits - 1 - Number(power), 0);
  const plain = Number(`${mantissa}e${power}`).toFixed(places);
  return places ? plain : plain.replace(/\B(?=\d{3}$)/, ",");
}
