// Thousands of small spheres. Sorting them and copying each to a canvas would take several frames, so their
// pixels are written directly, with a depth for each.

import { make } from "../shared/dom.js";

/** @typedef {{x: number, y: number, near: number, sprite: HTMLCanvasElement}} Placed */

/** @type {WeakMap<HTMLCanvasElement, Uint32Array>} */
const pixelsOf = new WeakMap();
const layer = make("canvas");

/** @param {HTMLCanvasElement} sprite */
function pixels(sprite) {
  let known = pixelsOf.get(sprite);
  if (!known) {
    const { data } = sprite.getContext("2d")?.getImageData(0, 0, sprite.width, sprite.height) ?? new ImageData(1, 1);
    // A pixel either hides what is behind it or does not.
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 127) data[at + 3] = 255;
      else data.fill(0, at, at + 4);
    }
    known = new Uint32Array(data.buffer);
    pixelsOf.set(sprite, known);
  }
  return known;
}

/** @param {Sheet} sheet @param {Placed[]} spheres */
export function rasterSpheres({ pen, width, height, grain }, spheres) {
  const [across, down] = [Math.round(width * grain), Math.round(height * grain)];
  const image = new ImageData(across, down);
  const [colours, depths] = [new Uint32Array(image.data.buffer), new Float32Array(across * down)];
  for (const { x, y, near, sprite } of spheres) {
    const [size, stamp] = [sprite.width, pixels(sprite)];
    const [left, top] = [Math.round(x * grain - size / 2), Math.round(y * grain - size / 2)];
    for (let row = Math.max(-top, 0); row < Math.min(size, down - top); row++) {
      for (let column = Math.max(-left, 0); column < Math.min(size, across - left); column++) {
        const at = (top + row) * across + left + column;
        if (near <= depths[at] || !stamp[row * size + column]) continue;
        depths[at] = near;
        colours[at] = stamp[row * size + column];
      }
    }
  }
  if (layer.width !== across || layer.height !== down) Object.assign(layer, { width: across, height: down });
  layer.getContext("2d")?.putImageData(image, 0, 0);
  pen.drawImage(layer, 0, 0, width, height);
}
