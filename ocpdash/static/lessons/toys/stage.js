// What every toy has: a title, a picture, a graph, three readouts and a note, and the student's positions.

import { make, say } from "../../shared/dom.js";
import { Graph } from "./graph.js";
import { Drawing } from "./svg-layers.js";

/** @type {Map<string, Loose>} Streamlit remounts a component when the page around it changes. */
const positions = new Map();

export class Stage {
  /** @param {HTMLElement} root @param {string} kind @param {string} name */
  constructor(root, kind, name) {
    this.root = root;
    this.name = name;
    this.veiled = false;
    this.forget = () => {};
    this.paint = () => {};
    this.title = make("h2");
    this.header = make("header", {}, this.title);
    this.picture = new Drawing("picture");
    this.graph = new Graph();
    this.readouts = [0, 1, 2].map(() => make("div", {}, make("b"), make("span")));
    this.note = make("p");
    const readouts = make("div", { className: "readouts" }, ...this.readouts);
    const body = [this.header, this.picture.element, this.graph.element, readouts, this.note];
    root.replaceChildren(make("div", { className: `stage ${kind}` }, ...body));
    this.resizes = new ResizeObserver(() => {
      this.picture.measure();
      this.graph.measure();
      this.redraw();
    });
    for (const { element } of [this.picture, this.graph]) this.resizes.observe(element);
  }

  /** The toy's own state, as the student last left it. @template State @param {State} start @returns {State} */
  remember(start) {
    if (!positions.has(this.name)) positions.set(this.name, { ...start });
    this.forget = () => void Object.assign(positions.get(this.name), start);
    return positions.get(this.name);
  }

  /** @param {ToyData} data @param {() => void} paint */
  show({ height, veiled, large }, paint) {
    this.root.style.setProperty("--height", height);
    this.root.classList.toggle("large", large);
    this.root.classList.toggle("veiled", veiled);
    this.veiled = veiled;
    if (veiled) this.forget(); // a question is asked of the toy as it began
    this.paint = paint;
    this.redraw();
  }

  redraw() {
    if (this.picture.width && this.picture.height) this.paint();
  }

  /** @param {string} title @param {string} note @param {[string, string][]} readouts each a figure and its words */
  tell(title, note, readouts) {
    say(this.title, title);
    say(this.note, note);
    readouts.forEach(([figure, words], index) => {
      say(this.readouts[index].children[0], figure);
      say(this.readouts[index].children[1], words);
    });
  }

  remove() {
    this.resizes.disconnect();
    this.paint = () => {};
  }
}
