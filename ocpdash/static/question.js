// A lesson's question. The server sends a choice's mark and reason only once they may be seen.

import { component } from "./component.js";
import { make } from "./dom.js";

const MARKS = { right: ["✓", "Right"], wrong: ["✗", "Wrong"] };

/** @param {QuestionData["choices"][0]} choice @param {number} index @param {(() => void) | null} choose */
function row({ words, chosen, mark, reason }, index, choose) {
  const [sign, spoken] = mark ? MARKS[mark] : ["ABC"[index], ""];
  const badge = make("i", { textContent: sign, ariaHidden: "true" });
  const pick = make(
    "button",
    { type: "button", ariaPressed: String(chosen), onclick: choose },
    badge,
    make("span", {}, words),
  );
  pick.ariaDisabled = String(!choose);
  if (spoken) pick.append(make("small", {}, chosen ? `Your prediction: ${spoken.toLowerCase()}` : spoken));
  return make("li", { className: mark }, pick, ...(reason ? [make("p", {}, reason)] : []));
}

export default component((parent, report) => {
  const question = make("p");
  const list = make("ul");
  const verdict = make("span", { className: "ocp-offstage", role: "status" });
  parent.append(make("div", { className: "ocp-question" }, question, list, verdict));
  let [drawn, step] = ["", -1];
  return {
    /** @param {QuestionData} data */
    update(data) {
      if (drawn === JSON.stringify(data)) return;
      if (data.step !== step) parent.closest("[data-testid=stMain]")?.scrollTo(0, 0);
      [drawn, step] = [JSON.stringify(data), data.step];
      const focused = [...list.children].findIndex((item) => item.contains(document.activeElement));
      question.replaceChildren(make("b", {}, data.open ? "Predict first. " : ""), data.question);
      const choose = (/** @type {number} */ index) => (data.open ? () => void report([data.step, index]) : null);
      list.replaceChildren(...data.choices.map((choice, index) => row(choice, index, choose(index))));
      list.children[focused]?.querySelector("button")?.focus();
      const chosen = data.choices.find((choice) => choice.chosen);
      verdict.textContent = chosen?.mark ? `${MARKS[chosen.mark][1]}. ${chosen.reason}` : "";
    },
  };
});
