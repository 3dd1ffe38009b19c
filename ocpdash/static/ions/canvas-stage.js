// A canvas with a caption, and what its pictures share: spheres, labels and the metal.

import { make } from "../shared/dom.js";

export const GREY = "#8592a0";
const MOST_GRAIN = 2; // finer screens gain nothing that is worth their pixels

export class Stage {
  /** @param {string} name its class @param {string} described @param {(sheet: Sheet) => void} paint */
  constructor(name, described, paint) {
    this.paint = paint;
    this.canvas = make("canvas", { role: "img", ariaLabel: described });
    this.caption = make("figcaption");
    this.root = make("figure", { className: name }, this.caption, this.canvas);
    this.width = this.height = 0;
  }

  /** Apart from drawing, so that a frame forces no layout. */
  measure() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  /** @param {Sheet["look"]} look */
  draw(look, canvas = this.canvas, grain = Math.min(devicePixelRatio, MOST_GRAIN)) {
    const { width, height } = this;
    const [across, down] = [Math.round(width * grain), Math.round(height * grain)];
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
    const pen = canvas.getContext("2d");
    if (!pen || !width || !height) return;
    pen.setTransform(grain, 0, 0, grain, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.save();
    pen.font = `12px ${look.font}`;
    this.paint({ pen, width, height, grain, look });
    pen.restore();
  }

  /**
   * Lets a pointer and the arrow keys move something. On a touch screen an upright swipe still scrolls the page.
   * @param {(right: number, down: number) => void} move in pixels @param {() => void} reset
   */
  handle(move, reset) {
    const { canvas } = this;
    let last = [0, 0];
    canvas.tabIndex = 0;
    canvas.role = "application"; // so that a screen reader passes the arrows on
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      last = [event.clientX, event.clientY];
    };
    canvas.onpointermove = (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      move(event.clientX - last[0], event.pointerType === "touch" ? 0 : event.clientY - last[1]);
      last = [event.clientX, event.clientY];
    };
    canvas.ondblclick = reset;
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] }[event.key];
      if (event.altKey || event.metaKey || !(step || event.key === "Home")) return;
      event.preventDefault();
      if (step) move(step[0], step[1]);
      else reset();
    };
  }
}

/** @param {CanvasPath} pen @param {number} x @param {number} y @param {number} radius */
export function circle(pen, x, y, radius) {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

/** @type {Map<string, HTMLCanvasElement>} */
const sprites = new Map();

/**
 * A lit sphere, to be copied. A `haze` of the paper's colour puts it in the distance.
 * @param {Sheet} sheet @param {string} colour @param {number} radius @param {number} haze from 0 to 1
 */
export function sphere({ grain, look }, colour, radius, haze) {
  const size = Math.max(Math.round(2 * radius * grain), 2);
  const key = [colour, size, haze, look.paper].join();
  const sprite = sprites.get(key) ?? make("canvas", { width: size, height: size });
  const pen = !sprites.has(key) && sprite.getContext("2d");
  if (!pen) return sprite;
  if (sprites.size > 400) sprites.clear();
  sprites.set(key, sprite);
  const light = pen.createRadialGradient(0.36 * size, 0.32 * size, 0, size / 2, size / 2, size / 2);
  light.addColorStop(0, "rgb(255 255 255 / 60%)");
  light.addColorStop(0.5, "rgb(128 128 128 / 0%)");
  light.addColorStop(1, "rgb(0 0 0 / 30%)");
  circle(pen, size / 2, size / 2, size / 2);
  for (const fill of [colour, light, look.paper]) {
    Object.assign(pen, { fillStyle: fill, globalAlpha: fill === look.paper ? haze : 1 });
    pen.fill();
    pen.globalCompositeOperation = "source-atop";
  }
  return sprite;
}

/** @param {Sheet} sheet @param {string} words @param {number} x @param {number} y @param {CanvasTextAlign} align */
export function label({ pen, look }, words, x, y, align = "left") {
  Object.assign(pen, { fillStyle: look.ink, textAlign: align, globalAlpha: 1 });
  pen.fillText(words, x, y);
}

/** The metal, face on, as large as fits. Its corner becomes the origin. Returns its width. @param {Sheet} sheet */
export function plate({ pen, width, height }) {
  const size = Math.min(width, height);
  pen.translate(Math.round((width - size) / 2), 0);
  pen.fillStyle = `${GREY}38`;
  pen.fillRect(0, 0, size, size);
  pen.beginPath();
  pen.rect(0, 0, size, size);
  pen.clip();
  pen.beginPath();
  return size;
}
