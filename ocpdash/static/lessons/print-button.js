// A button that prints the page.

import { component } from "../shared/component.js";
import { make } from "../shared/dom.js";

export default component((parent) => {
  parent.append(make("button", { type: "button", className: "ocp-print", onclick: () => print() }, "Print"));
  return { update() {} };
});
