// A lesson's question. The server sends a choice's mark and reason only once they may be seen.

import { component } from "../shared/component.js";
import { make } from "../shared/dom.js";
import { MAIN } from "../streamlit/internals.js";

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
  const question = make("p", { tabIndex: -1 });
  const list = make("ul");
  const verdict = make("span", { className: "ocp-offstage", role: "status" });
  parent.append(make("div", { className: "ocp-question" }, question, list, verdict));
  let [drawn, step] = ["", -1];
  return {
    /** @param {QuestionData} data */
    update(data) {
      if (drawn === JSON.stringify(data)) return;
      const [turned, active] = [step >= 0 && data.step !== step, document.activeElement];
      [drawn, step] = [JSON.stringify(data), data.step];
      // On a new question no choice may stand out, and after a click a clicker's key would ring it.
      const focused = [...list.children].findIndex((item) => !turned && item.querySelector(":focus-visible"));
      if (turned) parent.closest(MAIN)?.scrollTo(0, 0);
      if (turned && !active?.closest(".st-key-ocp_masthead")) question.focus({ preventScroll: true });
      question.replaceChildren(make("b", {}, data.open ? "Predict first. " : ""), data.question);
      const choose = (/** @type {number} */ index) => (data.open ? () => void report([data.step, index]) : null);
      list.replaceChildren(...data.choices.map((choice, index) => row(choice, index, choose(index))));
      list.children[focused]?.querySelector("button")?.focus();
      const chosen = data.choices.find((choice) => choice.chosen);
      verdict.textContent = chosen?.mark ? `${MARKS[chosen.mark][1]}. ${chosen.reason}` : "";
    },
  };
});
