// Mounts one of the lessons' toys, and keeps it in step with the page and its sliders.

import { sketched } from "../../drag/sketched.js";
import { component } from "../../shared/component.js";
import { make } from "../../shared/dom.js";
import { ion } from "./ion.js";
import { pair } from "./pair.js";
import { sheet } from "./sheet.js";
import { Stage } from "./stage.js";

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
    stage.show(data, () => {
      toy.draw(sketch);
      if (data.answered) toy.demonstrate();
    });
  });
  return {
    update: view.update,
    remove() {
      view.remove();
      shown?.stage.remove();
    },
  };
});
