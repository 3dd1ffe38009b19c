// Text that follows the sliders: the headline's figures, or a paragraph.

import { sketched } from "../drag/sketched.js";
import { component } from "./component.js";
import { fill, make, say } from "./dom.js";

export default component((parent) => {
  const root = parent.appendChild(make("div"));
  /** @param {WordsSketch} sketch @param {Following & {sketch: WordsSketch, style: string}} data */
  const draw = ({ items }, { style }) => {
    root.className = `ocp-${style}`;
    fill(root, items.length, () => make("div", {}, make("b"), make("span")));
    items.forEach(([figure, sentence], index) => {
      say(root.children[index].children[0], figure);
      say(root.children[index].children[1], sentence);
    });
  };
  return sketched(root, draw);
});
