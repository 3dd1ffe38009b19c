// The lattice cell in three dimensions, in parallel projection, so that all is to one scale.
// The metal is on top, as metal 1 is in the theory's drawing.

import { circle, GREY, label, sphere } from "./canvas-stage.js";
import { rasterSpheres } from "./sphere-raster.js";

const [BULK, IMAGE] = ["#e69f00", "#3b92d1"];
const HAZES = [0.5, 0.33, 0.16, 0]; // from the back to the front
const HOME = { yaw: 0.3, pitch: 0.17 };
const MANY = 800; // ions
const RADIANS_A_PIXEL = 0.01;

export class Solid {
  yaw = HOME.yaw;
  pitch = HOME.pitch;

  /** @param {number} right @param {number} down in pixels */
  turn(right, down) {
    this.yaw -= right * RADIANS_A_PIXEL;
    this.pitch = Math.min(Math.max(this.pitch + down * RADIANS_A_PIXEL, -Math.PI / 2), Math.PI / 2);
  }

  reset() {
    Object.assign(this, HOME);
  }

  /** From a point of the cell to pixels, and to how near it is, from 0 to 1. @param {Sheet} sheet @param {CellData} cell */
  projection({ width, height }, { side, depth }) {
    const [cos, sin] = [Math.cos(this.yaw), Math.sin(this.yaw)];
    const [upright, tilt] = [Math.cos(this.pitch), Math.sin(this.pitch)];
    const widest = side * Math.SQRT2; // so that the cell keeps its size as it turns
    const scale = Math.min((width - 2) / widest, (height - 20) / ((depth + 1) * upright + widest * Math.abs(tilt)));
    const thickness = widest * upright + depth * Math.abs(tilt);
    /** @type {(x: number, y: number, z: number) => number[]} */
    const project = (x, y, z) => {
      const [along, across, down] = [x - side / 2, y - side / 2, z - depth / 2];
      const forward = along * sin + across * cos;
      return [
        width / 2 + scale * (along * cos - across * sin),
        height / 2 - 6 + scale * (down * upright + forward * tilt),
        0.5 + (forward * upright - down * tilt) / thickness,
      ];
    };
    return { project, scale };
  }

  /** @param {Sheet} sheet @param {CellData} cell @param {Centres} centres */
  paint(sheet, cell, centres) {
    const { pen } = sheet;
    const { project, scale } = this.projection(sheet, cell);
    const [{ colour, contact, diameter }] = cell.species;
    const radius = (scale * diameter) / 2;
    const corners = (/** @type {number} */ z) =>
      [0, 1, 3, 2].map((corner) => project((corner & 1) * cell.side, (corner >> 1) * cell.side, z));
    const [top, bottom] = [corners(0), corners(cell.depth)];
    const outline = (/** @type {number[][]} */ points) => {
      pen.beginPath();
      for (const [x, y] of points) pen.lineTo(x, y);
      pen.closePath();
    };

    const free = HAZES.map((haze) => sphere(sheet, BULK, radius, haze));
    const held = sphere(sheet, colour, radius, 0);
    const mirror = radius >= 3 && centres.length <= 3 * MANY;
    /** @type {import("./sphere-raster.js").Placed[]} */
    const placed = [];
    const images = new Path2D();
    for (let at = 0; at < centres.length; at += 3) {
      const bound = centres[at + 2] < contact;
      const [x, y, near] = project(centres[at], centres[at + 1], centres[at + 2]);
      placed.push({ x, y, near, sprite: bound ? held : free[Math.floor(near * HAZES.length)] });
      if (!bound || !mirror) continue;
      const [across, down] = project(centres[at], centres[at + 1], -centres[at + 2]);
      circle(images, across, down, radius - 0.6);
    }

    pen.strokeStyle = `${GREY}88`;
    for (const edge of [top, bottom, ...top.map((corner, index) => [corner, bottom[index]])]) {
      outline(edge);
      pen.stroke();
    }
    const metal = () => {
      outline(top);
      pen.fillStyle = `${GREY}48`;
      pen.fill();
    };
    const mirrored = () => {
      Object.assign(pen, { strokeStyle: `${IMAGE}b0`, lineWidth: 1.2 });
      pen.stroke(images);
    };
    const ions = () => {
      if (placed.length > MANY) return rasterSpheres(sheet, placed);
      placed.sort((a, b) => a.near - b.near);
      for (const { x, y, sprite } of placed) pen.drawImage(sprite, x - radius, y - radius, 2 * radius, 2 * radius);
    };
    // The metal is drawn under the ions from either side, or it would dull the bound ones.
    for (const part of this.pitch > 0 ? [metal, ions, mirrored] : [mirrored, metal, ions]) part();
    this.key(sheet, colour, mirror);
  }

  /** @param {Sheet} sheet @param {string} colour of a bound ion @param {boolean} images */
  key(sheet, colour, images) {
    const { pen, width, height } = sheet;
    const entries = Object.entries({ Bound: colour, Free: BULK, ...(images && { Image: IMAGE }) });
    entries.forEach(([name, paint], index) => {
      const x = width / 2 + 62 * (index - entries.length / 2) + 10;
      Object.assign(pen, { fillStyle: paint, strokeStyle: paint });
      pen.beginPath();
      circle(pen, x, height - 7, 4);
      if (paint === IMAGE) pen.stroke();
      else pen.fill();
      label(sheet, name, x + 8, height - 3);
    });
  }
}
