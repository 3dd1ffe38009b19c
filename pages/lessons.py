"""Lessons: predict, try, and then read the answer."""

from contextlib import suppress
from typing import Any

import streamlit as st

from ocpcore import InputError, Lattice
from ocpcore.simulation.lattice import AUTO
from ocpdash.lessons import LESSONS
from ocpdash.ui import canvas, controls, live, slider, text, uploads
from ocpdash.ui.state import State
from ocpdash.views import fields as f
from ocpdash.views.lessons import LESSON, STEP, VIEW, step_at

ORDER = [(lesson, step) for lesson in LESSON.options for step in STEP.options]


def go(lesson: str, step: str) -> None:
    state.step(lesson=lesson, step=step, voltage=0, **vars(step_at(lesson, step).start))


# A link that names only a step opens it at its own starting values.
opening = step_at(*ORDER[0])
with suppress(InputError):
    opening = step_at(st.query_params.get("lesson", "1"), st.query_params.get("step", "1"))
state = State("lessons", *VIEW.fields, *controls.RUN_FIELDS, f.PRESENT, defaults=vars(opening.start))
place = state["lesson"], state["step"]
lesson, step, index, large = LESSONS[int(place[0]) - 1], step_at(*place), ORDER.index(place), state["present"]
given = state.given(VIEW, uploads.series() if step.own_data else ())
# Streamlit forgets a widget that leaves the page, and Back must find a step as it was left.
left_as = st.session_state.setdefault("steps_left_as", {}).setdefault(index, {"prediction": None, "answer": False})


def remembered(name: str) -> dict[str, Any]:
    key = f"{name}_{index}"
    return {"key": key, "on_change": lambda: left_as.update({name: st.session_state[key]})}


with live.toolbar("ocp_steps"):
    if large:
        text.stylesheet("present.css")
    else:
        controls.select(
            state, LESSON, lambda n: f"{n}. {LESSONS[int(n) - 1].title}", take=lambda n: go(n, "1"),
            label_visibility="collapsed", width=320,
        )  # fmt: skip
    st.button("Previous", icon=":material/arrow_back:", disabled=index == 0, on_click=go, args=ORDER[index - 1])
    st.button(
        "Next",
        icon=":material/arrow_forward:",
        disabled=place == ORDER[-1],
        on_click=go,
        args=ORDER[(index + 1) % len(ORDER)],
    )
    controls.toggle(state, f.PRESENT)
text.title(
    f"{lesson.title}: step {place[1]} of {len(lesson.steps)}",
    "" if large else f"Goal: {lesson.goal}",
)


def draw(found: list[live.Found]) -> None:
    height = canvas.screenful(300 if step.simulate else 230, 440 if step.scrub else 700)
    canvas.plot(given.with_results(live.results(found)), "chart", height, f"lesson_{index}", large=large)


with st.container(key="ocp_lesson"):
    left, *middle, right = st.columns([3, 4, 3] if step.scrub else [2, 3], gap="medium")
for column in middle:
    with column:
        slider.voltage(state, given.system)
        canvas.scene(given)
with right:
    found = []
    if step.simulate:
        found = live.panel(
            "lessons",
            state,
            lambda: [Lattice(given.system, AUTO)],
            draw,
            beside=lambda: controls.remedy(state, cell_field=False),
        )
    else:
        draw([])
with left:
    text.prose(step.setting)
    prediction = left_as["prediction"]
    chosen = step.choices.index(prediction) if prediction else None
    st.radio(f"**Predict first.** {step.question}", step.choices, chosen, **remembered("prediction"))
    st.markdown(f"**Try it.** {step.task}")
    for number in step.controls:
        slider.slider(state, number, theory=hasattr(given.system, number.name))
    with (answer := st.expander("Show the answer", left_as["answer"], **remembered("answer"))):
        if answer.open:
            text.note(f"You predicted: {prediction}." if prediction else "")
            canvas.words(given.with_results(live.results(found)), "answer", "prose")
    if not large:
        with st.popover("Link to this step", icon=":material/link:"):
            st.code(state.url(), None, wrap_lines=True)
