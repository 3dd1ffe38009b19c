"""Lessons: predict, try, and then read the answer."""

from contextlib import suppress

import streamlit as st

from ocpcore import InputError, Lattice
from ocpcore import parameters as p
from ocpcore.simulation.lattice import AUTO
from ocpdash.charts.layer import Layer
from ocpdash.lessons import LESSONS
from ocpdash.lessons.step import Now, Step
from ocpdash.ui import canvas, controls, live, text, uploads
from ocpdash.ui import fields as f
from ocpdash.ui.state import State, touch

LESSON = p.Choice(
    "lesson", "Lesson", tuple(str(number + 1) for number in range(len(LESSONS))), "Each takes about ten minutes."
)
STEP = p.Choice("step", "Step", ("1", "2", "3"), "Each step has its own link.")
ORDER = [(lesson, step) for lesson in LESSON.options for step in STEP.options]


def step_at(lesson: str, step: str) -> Step:
    return LESSONS[int(LESSON.parse(lesson)) - 1].steps[int(STEP.parse(step)) - 1]


def go(lesson: str, step: str) -> None:
    state.change(lesson=lesson, step=step, voltage=0, **vars(step_at(lesson, step).start))


# A link that names only a step opens it at its own starting values.
opening = step_at(*ORDER[0])
with suppress(InputError):
    opening = step_at(st.query_params.get("lesson", "1"), st.query_params.get("step", "1"))
state = State(
    "lessons",
    LESSON,
    STEP,
    *p.SYSTEM_PARAMETERS,
    f.VOLTAGE,
    *controls.RUN_FIELDS,
    f.PRESENT,
    defaults=vars(opening.start),
)
place = state["lesson"], state["step"]
lesson, step, index, large = LESSONS[int(place[0]) - 1], step_at(*place), ORDER.index(place), state["present"]
now = Now(state.system, (), uploads.series())

with st.container(horizontal=True, vertical_alignment="center"):
    if large:
        text.stylesheet("present.css")
    else:
        chooser = controls.bound(state, LESSON)
        chooser["on_change"] = lambda: go(st.session_state[chooser["key"]], "1")
        st.selectbox(
            options=LESSON.options,
            format_func=lambda n: f"{n}. {LESSONS[int(n) - 1].title}",
            label_visibility="collapsed",
            width=320,
            **chooser,
        )
    st.button("Back", icon=":material/arrow_back:", disabled=index == 0, on_click=go, args=ORDER[index - 1])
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
    sidebar=False,
)


def draw(found: list[live.Found]) -> None:
    figure = step.chart(Now(now.system, [one.result for one in found], now.series))
    canvas.chart(figure, f"lesson_{index}", 430 if step.scrub or step.simulate else 500, large)


left, *middle, right = st.columns([3, 4, 3] if step.scrub else [2, 3], gap="medium")
for column in middle:
    with column:
        canvas.scene(Layer(now.system).scene(state["voltage"]), lambda volts: state.change(voltage=volts))
with right:
    found = []
    if step.simulate:
        found = live.panel(
            "lessons",
            state,
            lambda: [Lattice(now.system, AUTO)],
            draw,
            beside=lambda: controls.remedy(state, cell_field=False),
        )
    else:
        draw([])
with left:
    text.prose(step.setting)
    prediction = st.radio(
        f"**Predict first.** {step.question}", step.choices, None, key=f"prediction_{index}", on_change=touch
    )
    st.markdown(f"**Try it.** {step.task}")
    for number in step.controls:
        controls.slider(state, number)
    with (answer := st.expander("Show the answer", key=f"answer_{index}", on_change=touch)):
        if answer.open:
            text.note(f"You predicted: {prediction}." if prediction else "")
            text.prose(step.answer(Now(now.system, [one.result for one in found])))
    if not large:
        with st.popover("Link to this step", icon=":material/link:"):
            st.code(state.url(), None, wrap_lines=True)
