// Small things that the components share: elements, the theme, a titled frame, and saving a file.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Record<string, string | number>} [attributes] */
export function makeSvg(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAll(element, attributes);
  return element;
}

/** @param {Element} element @param {Record<string, string | number>} attributes */
export function setAll(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
}

/** Leaves the page's layout alone if nothing changes. @param {Element} element @param {string} words */
export function say(element, words) {
  if (element.textContent !== words) element.textContent = words;
}

/** An element's children, after making them so many. @param {Element} parent @param {number} count @param {() => Element} another */
export function fill(parent, count, another) {
  while (parent.children.length > count) parent.lastChild?.remove();
  while (parent.children.length < count) parent.append(another());
  return [...parent.children];
}

/** @param {Element} element */
export function theme(element) {
  const style = getComputedStyle(element);
  const ink = style.getPropertyValue("--st-text-color").trim();
  const paper = style.getPropertyValue("--st-background-color").trim();
  return { ink, paper, font: style.fontFamily };
}

/** @param {string} label @param {string} help @param {() => void} onclick */
export function button(label, help, onclick) {
  return make("button", { type: "button", textContent: label, title: help, ariaLabel: help, onclick });
}

/** @param {Element} parent @param {HTMLButtonElement[]} buttons @param {Element[]} body */
export function frame(parent, buttons, ...body) {
  const title = make("h2");
  const root = make("section", { className: "ocp-chart" }, make("header", {}, title, ...buttons), ...body);
  parent.append(root);
  return { root, title };
}

/** @param {string} title @param {string} extension @param {string} type @param {BlobPart} content */
export function save(title, extension, type, content) {
  const stem = title
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "");
  const href = URL.createObjectURL(new Blob([content], { type }));
  make("a", { href, download: `${stem || "chart"}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}
