// What the chart and the drawing share: a titled frame with buttons, and saving a file.

function frame(parent, body, buttons) {
  const root = document.createElement("section");
  root.className = "ocp-chart";
  root.innerHTML = `<header><h2></h2></header>${body}`;
  for (const [label, help, action] of buttons) {
    const button = Object.assign(document.createElement("button"), { textContent: label, title: help, onclick: action });
    button.setAttribute("aria-label", help);
    root.firstChild.append(button);
  }
  parent.append(root);
  return root;
}

function save(title, extension, type, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = `${title.toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "")}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

function theme(element) {
  const style = getComputedStyle(element);
  const ink = style.getPropertyValue("--st-text-color").trim();
  const paper = style.getPropertyValue("--st-background-color").trim();
  return { ink, paper, font: style.fontFamily };
}
