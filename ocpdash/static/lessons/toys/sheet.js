// The same bound charge as a smeared sheet, as separate ions, and as all that lies between.

import { make, say } from "../../shared/dom.js";
import { Handle, stepped } from "./handle.js";
import { clamp, linear, written } from "./numbers.js";
import { Layer, sites } from "./smeared-layer.js";
import { box, circle, label, path, ruler } from "./svg-layers.js";

const KEY_STEP = 0.02;
const GLIDE_MS = 3000; // from end to end
const SOLID = 0.6; // the width, in diameters, below which a cloud gives way to the ion itself
const still = matchMedia("(prefers-reduced-motion: reduce)");

/** @param {import("./stage.js").Stage} stage @returns {Toy<SheetSketch>} */
export function sheet(stage) {
  const { picture, graph } = stage;
  const state = stage.remember({ gathered: 0, moved: false });
  /** @type {SheetSketch} */
  let sketch;
  /** @type {{goal: number, frame: number} | undefined} */
  let gliding;
  const [above, ions, images] = [new Layer("ion"), new Layer("ion"), new Layer("image")];
  const metal = make("div", { className: "slab" });
  picture.element.prepend(metal, above.canvas, ions.canvas, images.canvas);

  /** @param {number} to */
  function move(to) {
    cancelAnimationFrame(gliding?.frame ?? 0);
    gliding = undefined;
    Object.assign(state, { gathered: clamp(to, 0, 1), moved: true });
    stage.redraw();
  }

  /** Where the button leads. In mid-glide it turns back. */
  const nextGoal = () => 1 - (gliding?.goal ?? Math.round(state.gathered));

  function glide() {
    const [from, goal, started] = [state.gathered, nextGoal(), performance.now()];
    if (still.matches) return move(goal);
    cancelAnimationFrame(gliding?.frame ?? 0);
    const advance = () => {
      gliding = undefined;
      if (stage.veiled) return;
      const gone = (performance.now() - started) / GLIDE_MS;
      if (gone >= Math.abs(goal - from)) return move(goal);
      gliding = { goal, frame: requestAnimationFrame(advance) };
      Object.assign(state, { gathered: from + (goal ? gone : -gone), moved: true });
      stage.redraw();
    };
    advance();
  }

  const handle = new Handle(graph.element, "How far the charge is gathered into ions", {
    drag: ([x]) => move((x - graph.left) / (graph.right - graph.left)),
    step: (count) => move(stepped(state.gathered, count, KEY_STEP)),
  });
  graph.scrubs(move);
  const button = stage.header.appendChild(make("button", { type: "button", className: "glide", onclick: glide }));

  /** @param {number} smear each ion's width */
  function drawPicture(smear) {
    const { width, height, em } = picture;
    // The view widens more slowly than the ions part, so both their size and their spacing are seen to change.
    const scale = Math.sqrt(width * height) / Math.max(13 * Math.sqrt(sketch.spacing), 2.5 * sketch.spacing);
    const [pitch, radius] = [sketch.spacing * Math.sqrt(2 / Math.sqrt(3)) * scale, Math.max(scale / 2, 1.5)];
    const side = Math.min(4 * radius + 3.2 * em, 0.42 * height);
    const [edge, surface] = [height - side, height - 0.47 * side];
    const solid = clamp(1 - smear / SOLID, 0, 1);
    const blur = Math.hypot(smear * scale, radius / 2.5);
    above.paint({ top: 0, width, height: edge }, pitch, blur, 1 - solid ** 2);
    ions.paint({ top: surface - 2 * radius, width, height: 2 * radius, cut: true }, pitch, blur, 1 - solid ** 2);
    images.paint({ top: surface, width, height: 2 * radius, cut: true }, pitch, blur, 1 - solid ** 2);
    metal.style.top = `${surface}px`;
    const all = solid ? sites([width, edge], [width / 2, edge / 2], pitch) : [];
    const row = all.filter(([, y]) => y === edge / 2);
    const discs = all.map((site) => circle("ion", site, radius));
    const cut = row.map(
      ([x]) => circle("ion", [x, surface - radius], radius) + circle("image", [x, surface + radius], radius - 0.8),
    );
    const shape = smear > sketch.spacing / 2 ? "an even sheet" : solid > 0.5 ? "separate ions" : "clouds";
    picture.paint(
      `The charge on the metal, as ${shape}, from above and from the side.`,
      `<g opacity="${solid}"><svg height="${edge}">${discs.join("")}</svg>${cut.join("")}</g>`,
      path("axis", `M0 ${edge}H${width}`) +
        box("plate", 0.35 * em, 0.3 * em, 6 * em, 1.4 * em) +
        label("From above", 3.35 * em, em, "strong middle") +
        label("From the side", 0.7 * em, edge + 0.8 * em, "strong") +
        label("Metal", 0.7 * em, height - 0.7 * em, "on-metal") +
        ruler(picture, scale / sketch.diameter, edge + 0.8 * em),
    );
  }

  /** The handle runs on a rail under the graph, and is its x axis. @param {number} gathered @param {number} ratio @returns {Point} */
  function drawGraph(gathered, ratio) {
    const { em, height } = graph;
    const { veiled } = stage;
    const top = Math.max(20, 1.3 * sketch.ratios[sketch.ratios.length - 1]);
    const axes = graph.axes(
      { span: [0, 1], title: "", bare: true },
      { span: veiled ? [0.5, 2] : [0.7, top], title: "Capacitance (times the limit)", log: true, bare: veiled },
      1.1 * em + 34,
      26,
    );
    const [{ left, right }, rail] = [graph, graph.bottom + 18];
    const frame =
      axes +
      graph.level("limit", 1, "Helmholtz limit", "end", graph.bottom - graph.y(1) > 1.5 * em) +
      label("Smeared sheet", left - 2 * em, height - 0.6 * em) +
      label("Separate ions", graph.width, height - 0.6 * em, "end");
    if (veiled) graph.paint("A graph with the Helmholtz limit, and no curve yet", frame + graph.veil(), "");
    else {
      graph.paint(
        "As the charge gathers, the capacitance dips a little under the Helmholtz limit, and then rises past it.",
        frame + path("rail", `M${left} ${rail}H${right}`) + graph.curve("main", sketch.gathered, sketch.ratios),
        graph.dot(gathered, ratio, rail) + circle("ion", [graph.x(gathered), rail], 10),
      );
    }
    return [graph.x(gathered), rail];
  }

  return {
    demonstrate: () => state.moved || glide(),
    draw(latest) {
      sketch = latest;
      const { veiled } = stage;
      const gathered = veiled ? 0 : state.gathered;
      const [smear, ratio] = [sketch.widths, sketch.ratios].map((table) => linear(sketch.gathered, table, gathered));
      const area = written((sketch.spacing * sketch.diameter) ** 2, 2);
      /** @type {[string, string][]} */
      const readouts = [
        [`${Math.round(100 * gathered)}% gathered`, `one ion per ${area} Å²`],
        [`${written(ratio * sketch.limit)} µF/cm²`, "both electrodes"],
        [`${written(ratio)} times`, "the Helmholtz limit"],
      ];
      drawPicture(smear);
      const knob = drawGraph(gathered, ratio);
      const remark = veiled
        ? "The amount of charge stays the same."
        : "The dip: half-merged clouds resist overlapping.";
      const note = `Cold, in a lattice, and with no other ions. ${remark}`;
      stage.tell("A sheet, or separate ions", note, readouts);
      button.hidden = veiled;
      say(button, nextGoal() ? "Gather" : "Smear");
      handle.place(knob, 20, {
        hidden: veiled,
        hinted: !state.moved,
        span: [0, 100],
        value: 100 * gathered,
        words: `${readouts[0][0]}, ${readouts[1][0]}, ${readouts[2].join(" ")}`,
      });
    },
  };
}
