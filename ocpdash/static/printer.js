// A button that prints the page.

import { component } from "./component.js";
import { make } from "./dom.js";

export default component((parent) => {
  parent.append(make("button", { type: "button", className: "ocp-print", onclick: () => print() }, "Print"));
  return { update() {} };
});
