"""Where a visitor stands in the lessons, and the question that moves them on."""

import random
from dataclasses import dataclass, field
from enum import IntEnum
from html import escape
from typing import Any

import streamlit as st

from ocpcore import Result
from ocpcore.parameters import PRECISION, SEED
from ocpdash.lessons.step import Step
from ocpdash.lessons.terms import TERMS
from ocpdash.ui.base import components
from ocpdash.ui.base.state import State
from ocpdash.views.lessons import LESSON, STEP, step_at

ORDER = [(lesson, step) for lesson in LESSON.options for step in STEP.options]


class Stage(IntEnum):
    ASKED = 0
    TRIED = 1
    ANSWERED = 2


@dataclass
class Progress:
    """`finished` has the step's run as it was when it finished, the last two times."""

    stage: Stage = Stage.ASKED
    prediction: int | None = None
    finished: list[Result] = field(default_factory=list)

    def with_earlier(self, run: Result) -> list[Result]:
        """The run, and the same run before it was sharpened."""
        same = [one for one in self.finished if (one.seed, one.parameters) == (run.seed, run.parameters)]
        earlier = [one for one in same if one.moves < run.moves][-1:]
        if run.converged:
            self.finished = [*earlier, run]
        return [run, *earlier]


def progress(index: int) -> Progress:
    """It is kept for each step, so that Back finds one as it was left."""
    kept: dict[int, Progress] = st.session_state.setdefault("progress", {})
    return kept.setdefault(index, Progress())


def opening(step: Step) -> dict[str, Any]:
    """The settings that its question speaks of."""
    return {number.name: number.default for number in step.controls} | vars(step.start) | {"voltage": 0.0}


def go(state: State, index: int) -> None:
    """The step that is left takes its sliders' values with it, since the next may have no such sliders."""
    (lesson, step), left = ORDER[index], step_at(state["lesson"], state["step"])
    state.step(lesson=lesson, step=step, **opening(left) | opening(step_at(lesson, step)))


def reach(state: State, index: int, stage: Stage) -> None:
    own = progress(index)
    # Visitors share a run of the same seed, so the first of a class would sharpen it for all.
    if step_at(*ORDER[index]).own_run and own.stage == Stage.ASKED != stage and state["seed"] == SEED.default:
        state.change(seed=random.randrange(2, 1_000_000), precision=PRECISION.default)
    own.stage = stage
    if stage == Stage.ASKED:
        own.prediction = None


def clicked_run() -> bool:
    """Whether a clicker has just asked for the step's simulation."""
    return bool(st.session_state.pop("clicked_run", False))


def _definitions(terms: list[str]) -> str:
    return "".join(f"<p><dfn>{escape(term)}</dfn>: {escape(TERMS[term])}</p>" for term in terms)


def introduction(step: Step) -> None:
    st.html(
        f'<p class="ocp-prose">{escape(step.setting)}</p><div class="ocp-terms">{_definitions([*step.terms])}</div>'
    )


def earlier_terms(index: int) -> None:
    if terms := [term for place in ORDER[:index] for term in step_at(*place).terms]:
        summary = "<summary>Terms from earlier steps</summary>"
        st.html(f'<details class="ocp-terms">{summary}{_definitions(sorted(terms, key=str.lower))}</details>')


def question(state: State, index: int) -> None:
    """A prediction is marked at once. The other choices are marked with the answer."""
    step, own = step_at(*ORDER[index]), progress(index)
    answered = own.stage == Stage.ANSWERED

    def predict(report: Any) -> None:
        if report in ([index, choice] for choice in range(len(step.choices))) and own.prediction is None:
            reach(state, index, Stage.TRIED)
            own.prediction = int(report[1])

    choices = []
    for number, (words, reason) in enumerate(step.choices):
        chosen = number == own.prediction
        marked = {"mark": "wrong" if reason else "right", "reason": reason}
        choices.append(
            {"words": words, "chosen": chosen} | (marked if chosen or answered else {"mark": "", "reason": ""})
        )
    data = {
        "step": index,
        "question": step.question,
        "choices": choices,
        "open": own.prediction is None and not answered,
    }
    components.mount("question", "question", data, predict)


def clicker(index: int) -> None:
    """The presenter's keys go through every stage of every step."""
    places = len(ORDER) * len(Stage)

    def move(place: Any) -> None:
        if isinstance(place, int) and 0 <= place < places:
            st.session_state["clicked"] = divmod(place, len(Stage))

    data = {"place": index * len(Stage) + progress(index).stage, "last": places - 1}
    components.mount("clicker", "clicker", data | components.receipt(), move)


def follow_clicker(state: State, index: int) -> None:
    """After all callbacks, so that a value which came with the press stays in the step that it was typed in."""
    if "clicked" not in st.session_state:
        return
    wanted, stage = st.session_state.pop("clicked")
    step, onward = step_at(*ORDER[wanted]), wanted == index and stage > progress(wanted).stage
    if onward and step.simulate and (stage == Stage.TRIED or step.own_run):
        st.session_state["clicked_run"] = True
    reach(state, wanted, Stage(stage))
    if wanted != index:
        go(state, wanted)
    elif stage == Stage.ASKED:
        state.change(**opening(step))
    st.rerun()
