// One ion before a metal: its image, its field, the charge that it induces, and its binding against kT.

import { fieldLines } from "./field.js";
import { Handle, stepped } from "./handle.js";
import { clamp, powerLaw, written } from "./numbers.js";
import { arrowed, box, charge, label, path, ruler, through } from "./svg-layers.js";

const KEY_STEP = 0.25;
const LINES = 20;
const INDUCED_DEPTH = 6; // diameters drawn, for a charge of 1 a diameter

/** @param {import("./stage.js").Stage} stage @returns {Toy<IonSketch>} */
export function ion(stage) {
  const { picture, graph } = stage;
  const state = stage.remember({ height: 5, along: 0, moved: false });
  /** @type {IonSketch} */
  let sketch;
  const ends = () => [sketch.heights[0], sketch.heights[sketch.heights.length - 1]];
  const scale = () => (picture.width / 2 - 34) / ends()[1];
  const room = () => Math.max(picture.height / 2 - 3.5 * picture.em, 0) / scale();
  /** The metal is on the left, so the ion moves as the graph's dot does. @param {Point} point @returns {Point} */
  const pixel = ([along, height]) => [picture.width / 2 + height * scale(), picture.height / 2 + along * scale()];

  /** @param {number} height */
  function move(height, along = state.along) {
    const [low, high] = ends();
    Object.assign(state, { height: clamp(height, low, high), along: clamp(along, -room(), room()), moved: true });
    stage.redraw();
  }

  const handle = new Handle(picture.element, "The ion's distance from the metal", {
    drag: ([x, y]) => move((x - picture.width / 2) / scale(), (y - picture.height / 2) / scale()),
    step: (count) => move(stepped(state.height, count, KEY_STEP)),
  });
  graph.scrubs((share) => move(share * ends()[1]));

  /** The field, its mirror image, and the charge on which it ends. @param {Point} at */
  function response(at) {
    const [along, height] = at;
    const lines = fieldLines([at], true, LINES, 60);

    const heap = sketch.along.map((x, row) =>
      pixel([along + x * height, (INDUCED_DEPTH * sketch.induced[row]) / height]),
    );
    const [first, last] = [heap[0][1], heap[heap.length - 1][1]];
    return (
      path("induced", `${through(heap)}L${picture.width / 2} ${last}V${first}z`) +
      arrowed(
        lines.map((line) => line.map(pixel)),
        2.6 * scale(),
        picture.em,
        `matrix(-1 0 0 1 ${picture.width} 0)`,
      )
    );
  }

  /** @param {Point} at */
  function drawPicture(at) {
    const { width, height, em } = picture;
    const [real, image, radius] = [pixel(at), pixel([at[0], -at[1]]), scale() / 2];
    const total = `−${sketch.valence === 1 ? "" : sketch.valence}e`;
    const key =
      box("induced", 0.7 * em, height - 1.4 * em, 0.8 * em, 0.8 * em) +
      label(`Surface charge, ${total}`, 1.9 * em, height - em, "on-metal");
    picture.paint(
      `An ion before a metal, and its image within.${stage.veiled ? "" : " Its field lines end on the charge that it draws to the surface."}`,
      box("metal", 0, 0, width / 2, height),
      stage.veiled ? "" : response(at),
      charge("image", image, radius) +
        charge("ion", real, radius) +
        label(
          "Image",
          clamp(image[0], 1.8 * em, width / 2 - 2.4 * em),
          image[1] - radius - 0.9 * em,
          "middle on-metal",
        ) +
        (stage.veiled ? label("Ion", real[0], real[1] - radius - 0.9 * em, "middle") : ""),
      label("Metal", 0.7 * em, em, "strong on-metal") +
        label("Ionic conductor", width - 0.7 * em, em, "strong end") +
        ruler(picture, scale() / sketch.diameter) +
        (stage.veiled ? "" : key),
    );
  }

  /** @param {number} distance in Å @param {number} energy */
  function drawGraph(distance, energy) {
    const { diameter, heights, energies, span, heat } = sketch;
    const axes = graph.axes(
      { span: [0, ends()[1] * diameter], title: "Distance from the metal (Å)" },
      { span, title: "Energy to pull it free (eV)", log: true, bare: stage.veiled },
    );
    if (stage.veiled) return graph.paint("An empty graph", axes + graph.veil(), "");
    const curve = graph.curve(
      "main",
      heights.map((height) => height * diameter),
      energies,
    );
    const described = "The energy to pull the ion free falls as one over its distance. A level marks kT.";
    const held = powerLaw(heights, energies, 0.4 * ends()[1]) > heat; // the name goes where the curve is not
    const level = graph.level("heat", heat, "Heat, kT", held ? "start" : "end", held);
    graph.paint(described, axes + level + curve, graph.dot(distance, energy));
  }

  return {
    demonstrate: () => state.moved || move(0),
    draw(latest) {
      sketch = latest;
      const { diameter, heat } = sketch;
      const { veiled } = stage;
      /** @type {Point} */
      const at = [clamp(state.along, -room(), room()), state.height];
      const [distance, energy] = [state.height * diameter, powerLaw(sketch.heights, sketch.energies, state.height)];
      const touching = state.height === ends()[0];
      /** @type {[string, string][]} */
      const readouts = [
        [`${written(distance)} Å`, touching ? "touching the metal" : "from the metal"],
        [veiled ? "?" : `${written(energy)} eV`, "to pull it free"],
        veiled ? ["?", "compared with heat"] : againstHeat(energy / heat),
      ];
      drawPicture(at);
      drawGraph(distance, energy);
      const note = "To scale. The image is not a real charge: it stands in for the charge on the metal's surface.";
      stage.tell("An ion and its image", note, readouts);
      handle.place(pixel(at), scale(), {
        hidden: veiled,
        hinted: !state.moved,
        span: ends().map((end) => end * diameter),
        value: distance,
        words: readouts.map((readout) => readout.join(" ")).join(", "),
      });
    },
  };
}

/** @param {number} ratio of the binding to kT @returns {[string, string]} */
function againstHeat(ratio) {
  if (!Number.isFinite(ratio)) return ["No heat", "so the pull wins"];
  return [`${written(ratio)} kT`, ratio > 1 ? "so the pull wins" : "so heat wins"];
}
