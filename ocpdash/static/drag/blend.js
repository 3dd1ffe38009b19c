// In-between values, for a slider that stands between two computed frames.

const NUMBER = /(\d[\d,]*\.\d+|\d[\d,]*\d|\d)/;

/** Texts that differ only in their numbers. @param {string} first @param {string} second @param {number} share */
function blendWords(first, second, share) {
  const [a, b] = [first.split(NUMBER), second.split(NUMBER)];
  const alike = a.length === b.length && a.every((piece, index) => index % 2 || piece === b[index]);
  // In an exponent, a mean of digits would be nonsense.
  if (!alike || /\de[+-]\d/.test(first)) return share < 0.5 ? first : second;
  const pieces = a.map((piece, index) => {
    if (piece === b[index]) return piece;
    const [from, to] = [piece, b[index]].map((digits) => Number(digits.replaceAll(",", "")));
    const places = Math.max(...[piece, b[index]].map((digits) => digits.split(".")[1]?.length ?? 0));
    const value = from + share * (to - from);
    const grouped = piece.includes(",") || b[index].includes(",");
    return grouped ? Math.round(value).toLocaleString("en-US") : value.toFixed(places);
  });
  return pieces.join("");
}

/**
 * Of two like pieces of JSON. Where they are not alike, the nearer is taken.
 * @param {Loose} first @param {Loose} second @param {number} share
 * @returns {Loose}
 */
export function blend(first, second, share) {
  if (first === second || share === 0) return first;
  if (typeof first === "number" && typeof second === "number") return first + share * (second - first);
  if (typeof first === "string" && typeof second === "string") return blendWords(first, second, share);
  if (Array.isArray(first) && first.length === second?.length) {
    return first.map((item, index) => blend(item, second[index], share));
  }
  if (first?.constructor === Object && second?.constructor === Object) {
    return Object.fromEntries(Object.keys(first).map((key) => [key, blend(first[key], second[key], share)]));
  }
  return share < 0.5 ? first : second;
}

/**
 * A line of [x, y, valid] as so many points, evenly spaced along it.
 * Blending these moves a cliff sideways, where blending heights would make a step of it.
 * @param {number[][]} points @param {number} count
 */
export function evenly(points, count) {
  const along = [0];
  for (let i = 1; i < points.length; i++) {
    along.push(along[i - 1] + Math.hypot(points[i][0] - points[i - 1][0], points[i][1] - points[i - 1][1]));
  }
  let at = 0;
  return Array.from({ length: count }, (_, index) => {
    const wanted = (along[along.length - 1] * index) / (count - 1);
    while (at < points.length - 2 && along[at + 1] < wanted) at++;
    const share = (wanted - along[at]) / (along[at + 1] - along[at]) || 0;
    return points[at].map((value, axis) => value + share * (points[at + 1][axis] - value));
  });
}

/**
 * Blending the lines of a narrow axis with those of a wide one would bend them. So both frames take the lines of the
 * narrower that has room for the dots, and only the dots move.
 * @param {Between<ChartSketch>} between @returns {Between<ChartSketch>}
 */
export function onOneAxis(between) {
  const [first, second, share] = between;
  const [a, b] = [first.across, second.across];
  if (!a || !b || String(a) === String(b)) return between;
  const [from, to] = [first, second].map(({ curves }) => curves.find(({ size }) => size)?.x[0] ?? 0);
  const dot = from + share * (to - from);
  const fits = (/** @type {number[]} */ [low, high]) => dot >= low && dot <= high;
  const { curves, top, across } = fits(a) && (!fits(b) || a[1] - a[0] < b[1] - b[0]) ? first : second;
  /** @param {ChartSketch} own */
  const alike = (own) => ({ ...own, top, across, curves: curves.map((one, at) => (one.size ? own.curves[at] : one)) });
  return [alike(first), alike(second), share];
}
