// Two ions on the metal, with their images or without: how the repulsion falls with their distance.

import { make, setAll } from "../../shared/dom.js";
import { fieldLines } from "./field.js";
import { Handle, stepped } from "./handle.js";
import { clamp, powerLaw, written } from "./numbers.js";
import { arrowed, box, charge, circle, label, path, ruler } from "./svg-layers.js";

const HEIGHT = 0.5; // of an ion that touches the metal
const LINES = 20;
const CATCH_PIXELS = 4; // within which the ion settles on the marked spacing

/** @param {import("./stage.js").Stage} stage @returns {Toy<PairSketch>} */
export function pair(stage) {
  const { picture, graph } = stage;
  const state = stage.remember({ distance: 3, images: true, moved: false });
  /** @type {PairSketch} */
  let sketch;
  const farthest = () => sketch.distances[sketch.distances.length - 1];
  const distance = () => Math.min(state.distance, farthest());
  const images = () => state.images || stage.veiled;
  const origin = () => 0.13 * picture.width;
  const surface = () => picture.height - Math.max(0.3 * picture.height, scale() + 2.2 * picture.em);
  const scale = () => (picture.width - origin() - 34) / farthest();
  /** @param {Point} point @returns {Point} */
  const pixel = ([along, height]) => [origin() + along * scale(), surface() - height * scale()];

  /** @param {number} to */
  function move(to) {
    Object.assign(state, { distance: clamp(to, 1, farthest()), moved: true });
    stage.redraw();
  }

  const handle = new Handle(picture.element, "The distance between the two ions", {
    drag([x]) {
      const to = (x - origin()) / scale();
      move(Math.abs(to - sketch.spacing) * scale() < CATCH_PIXELS ? sketch.spacing : to);
    },
    step(count) {
      const [from, { spacing }] = [distance(), sketch];
      const to = stepped(from, count, Math.round(farthest() / 24) / 2);
      move(Math.abs(count) === 1 && (from - spacing) * (to - spacing) < 0 ? spacing : to);
    },
  });
  graph.scrubs((share) => move(farthest() ** share));
  const toggle = make("button", { type: "button", role: "switch" }, make("i"), "Metal and images");
  toggle.onclick = () => {
    state.images = !state.images;
    stage.redraw();
  };
  stage.header.append(toggle);

  /** @param {Point[]} ions */
  function field(ions) {
    const lines = fieldLines(ions, images(), LINES, 1.3 * farthest());
    const mirror = images() ? `matrix(1 0 0 -1 0 ${2 * surface()})` : undefined;
    const shown = lines.map((line) => line.map(pixel));
    return arrowed(shown, 0.45 * surface(), picture.em, mirror);
  }

  /** A dimension line, from the first ion to where its neighbour would sit. */
  function spacingMark() {
    const { em, width } = picture;
    const [[x, centre], y] = [pixel([sketch.spacing, HEIGHT]), surface() + scale() + 0.5 * em];
    const words = `Bound ions sit ${written(sketch.spacing * sketch.diameter)} Å apart`;
    return (
      circle("seat", [x, centre], scale() / 2) +
      path("dimension", `M${origin()} ${y - 4}v8m0 -4H${x}m0 -4v8`) +
      label(
        words,
        clamp((origin() + x) / 2, 6.6 * em, width - 6.6 * em),
        y + 0.95 * em,
        images() ? "middle on-metal" : "middle",
      )
    );
  }

  function names() {
    const [x, rise] = [pixel([distance() + 1, 0])[0], Math.max(scale() / 2, 0.7 * picture.em)];
    return label("Two ions", x, surface() - rise) + label("Their images", x, surface() + rise, "on-metal");
  }

  function drawPicture() {
    const { width, height, em } = picture;
    /** @type {Point[]} */
    const ions = [
      [0, HEIGHT],
      [distance(), HEIGHT],
    ];
    const charges = ions.map(([x, z]) => {
      return charge("ion", pixel([x, z]), scale() / 2) + (images() ? charge("image", pixel([x, -z]), scale() / 2) : "");
    });
    picture.paint(
      images() ? "Two ions that touch a metal, and their images within it." : "Two ions, with no metal near.",
      images() ? box("metal", 0, surface(), width, height - surface()) : "",
      stage.veiled ? "" : field(ions),
      (stage.veiled ? names() : spacingMark()) +
        ruler(picture, scale() / sketch.diameter, em) +
        (images() ? label("Metal", width - 0.7 * em, height - em, "strong end on-metal") : ""),
      charges.join(""),
    );
  }

  /** @param {number} free @param {number} bound the two repulsions where the ion is */
  function drawGraph(free, bound) {
    const { diameter, distances } = sketch;
    const xs = distances.map((entry) => entry * diameter);
    const axes = graph.axes(
      { span: [diameter, farthest() * diameter], title: "Distance r between the ions (Å)", log: true },
      {
        span: [sketch.bound[xs.length - 1] / 2, sketch.free[0] * 3],
        title: "Repulsion (eV)",
        log: true,
        bare: stage.veiled,
      },
    );
    if (stage.veiled) return graph.paint("An empty graph", axes + graph.veil(), "");
    const { em, top, bottom, right } = graph;
    const [row, x] = [Math.round(0.5 * xs.length), distance() * diameter];
    const curves =
      path("level", `M${graph.x(sketch.spacing * diameter)} ${top}V${bottom}`) +
      label(
        "Bound ions",
        clamp(graph.x(sketch.spacing * diameter), 9.6 * em, right - 2 * em),
        top - 0.6 * em,
        "middle tick",
      ) +
      graph.curve(images() ? "free idle" : "free", xs, sketch.free) +
      graph.curve(images() ? "main" : "main idle", xs, sketch.bound) +
      label("No images: 1/r", right, graph.y(sketch.free[row + 16]) - 0.8 * em, "end") +
      label("With images: 1/r³", graph.x(xs[row]), graph.y(sketch.bound[row]) + em, "end");
    const dot = graph.dot(x, images() ? bound : free, graph.y(images() ? free : bound));
    graph.paint("The repulsion falls as 1/r with no images, and as 1/r³ with them.", axes + curves, dot);
  }

  return {
    demonstrate: () => state.moved || move(sketch.spacing),
    draw(latest) {
      sketch = latest;
      const { diameter, distances, heat } = sketch;
      const { veiled } = stage;
      const [free, bound] = [sketch.free, sketch.bound].map((table) => powerLaw(distances, table, distance()));
      const energy = images() ? bound : free;
      const inHeat = Number.isFinite(energy / heat) ? `, ${written(energy / heat, 2)} kT` : "";
      /** @type {[string, string][]} */
      const readouts = [
        [`${written(distance() * diameter)} Å`, distance() === sketch.spacing ? "apart, as bound ions" : "apart"],
        veiled ? ["?", "repulsion"] : [`${written(energy)} eV`, `repulsion${inHeat}`],
        veiled
          ? ["?", "against free ions"]
          : images()
            ? [`${written(free / bound)}× weaker`, "than two free ions"]
            : ["Full strength", "as two free ions"],
      ];
      drawPicture();
      drawGraph(free, bound);
      stage.tell(
        "Two ions on the metal",
        `To scale. ${images() ? "Both ions touch the metal" : "The metal is gone"}, and no other ion is near.`,
        readouts,
      );
      toggle.hidden = veiled;
      setAll(toggle, { "aria-checked": String(images()) });
      handle.place(pixel([distance(), HEIGHT]), scale(), {
        hidden: veiled,
        hinted: !state.moved,
        span: [diameter, farthest() * diameter],
        value: distance() * diameter,
        words: readouts.map((readout) => readout.join(" ")).join(", "),
      });
    },
  };
}
