// Mounts one of the lessons' toys, and keeps it in step with the page and its sliders.

import { component } from "./component.js";
import { make } from "./dom.js";
import { sketched } from "./sketched.js";
import { ion } from "./toy-ion.js";
import { pair } from "./toy-pair.js";
import { sheet } from "./toy-sheet.js";
import { Stage } from "./toy-stage.js";

/** @type {Record<ToySketch["kind"], (stage: Stage) => Toy<Loose>>} */
const TOYS = { ion, pair, sheet };

export default component((parent) => {
  const root = parent.appendChild(make("section", { className: "ocp-toy" }));
  /** @type {{name: string, stage: Stage, toy: Toy<ToySketch>} | undefined} */
  let shown;
  const view = sketched(root, (/** @type {ToySketch} */ sketch, /** @type {ToyData} */ data) => {
    const name = `${sketch.kind} ${data.key}`;
    if (shown?.name !== name) {
      shown?.stage.remove();
      const stage = new Stage(root, sketch.kind, name);
      shown = { name, stage, toy: TOYS[sketch.kind](stage) };
    }
    const { stage, toy } = shown;
    stage.show(data, () => toy.draw(sketch));
  });
  return {
    update: view.update,
    remove() {
      view.remove();
      shown?.stage.remove();
    },
  };
});
