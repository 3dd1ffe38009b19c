// Paints a triangular lattice of smeared ions: from above, and in a cut through one row with the images beneath.

import { make } from "../../shared/dom.js";

const [ION, IMAGE] = [
  [0xd5, 0x5e, 0x00],
  [0x3b, 0x92, 0xd1],
];
const COARSE = 2; // screen pixels to one of the canvas, since the charge is smooth
const ROW = Math.sqrt(3) / 2;

/** A row of Gaussians, with a mean of 1. @param {number} x @param {number} period @param {number} width */
function comb(x, period, width) {
  const nearest = x - period * Math.round(x / period);
  let sum = 0;
  for (let site = -3; site <= 3; site++) sum += Math.exp(-(((nearest + site * period) / width) ** 2) / 2);
  return (sum * period) / (width * Math.sqrt(2 * Math.PI));
}

/** The lattice's sites in a box of pixels, with one at `centre`. @param {Point} size @param {Point} centre @param {number} pitch */
export function sites([width, height], [x, y], pitch) {
  /** @type {Point[]} */
  const found = [];
  const [rows, columns] = [Math.ceil(height / 2 / (ROW * pitch)), Math.ceil(width / 2 / pitch) + 1];
  for (let row = -rows; row <= rows; row++) {
    for (let column = -columns; column <= columns; column++) {
      found.push([x + (column + (row & 1) / 2) * pitch, y + row * ROW * pitch]);
    }
  }
  return found;
}

/** One strip of the picture, in one colour. */
export class Layer {
  /** @param {"ion" | "image"} kind */
  constructor(kind) {
    this.canvas = make("canvas");
    this.colour = kind === "ion" ? ION : IMAGE;
    /** @type {ImageData | undefined} */
    this.pixels = undefined;
  }

  /**
   * All lengths are in pixels. A site lies at the strip's centre, and a `cut` shows its row alone.
   * @param {{top: number, width: number, height: number, cut?: boolean}} strip
   * @param {number} pitch between neighbours @param {number} blur each ion's width @param {number} opacity
   */
  paint({ top, width, height, cut }, pitch, blur, opacity) {
    const { canvas, colour } = this;
    const [columns, rows] = [Math.ceil(width / COARSE), cut ? 1 : Math.max(Math.ceil(height / COARSE), 1)];
    canvas.style.cssText = `top: ${top}px; height: ${height}px; opacity: ${opacity}`;
    if (this.pixels?.width !== columns || this.pixels.height !== rows) {
      Object.assign(canvas, { width: columns, height: rows });
      this.pixels = new ImageData(columns, rows);
      for (let at = 0; at < columns * rows; at++) this.pixels.data.set(colour, 4 * at);
    }
    // The lattice is two rectangular ones, and in each a Gaussian is a product of x and y.
    const [even, odd] = [0, 0.5].map((shift) =>
      Float32Array.from({ length: columns }, (_, at) =>
        comb(((at + 0.5) / columns - 0.5) * width - shift * pitch, pitch, blur),
      ),
    );
    const { data } = this.pixels;
    for (let row = 0; row < rows; row++) {
      const y = ((row + 0.5) / rows - 0.5) * height;
      const [inEven, inOdd] = [0, 1].map((shift) => comb(y - shift * ROW * pitch, 2 * ROW * pitch, blur) / 2);
      for (let column = 0; column < columns; column++) {
        const density = inEven * even[column] + inOdd * odd[column];
        data[4 * (row * columns + column) + 3] = (255 * density) / (density + 1.6);
      }
    }
    canvas.getContext("2d")?.putImageData(this.pixels, 0, 0);
  }
}
