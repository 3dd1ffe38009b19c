"""Lessons: predict, try, and then read the answer."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from ocpcore import InputError, Lattice
from ocpcore.simulation.lattice import AUTO
from ocpdash.lessons import LESSONS
from ocpdash.ui import lesson
from ocpdash.ui.base import canvas, controls, slider, text
from ocpdash.ui.base.state import State, page_link
from ocpdash.ui.data import uploads
from ocpdash.ui.lesson import ORDER, Stage
from ocpdash.ui.runs import run_panel
from ocpdash.views import fields as f
from ocpdash.views.lessons import LESSON, VIEW, step_at
from ocpdash.views.view import Given

# A link that names only a step opens it at its own starting values.
opening = step_at(*ORDER[0])
with suppress(InputError):
    opening = step_at(st.query_params.get("lesson", "1"), st.query_params.get("step", "1"))
state = State("lessons", *VIEW.fields, *controls.RUN_FIELDS, f.PRESENT, defaults=vars(opening.start))
place = state["lesson"], state["step"]
whole, step, index, large = LESSONS[int(place[0]) - 1], step_at(*place), ORDER.index(place), state["present"]
lesson.follow_clicker(state, index)
progress = lesson.progress(index)
veiled, answered = progress.stage == Stage.ASKED, progress.stage == Stage.ANSWERED
given = state.given(VIEW, uploads.series() if step.own_data else ())
# A link's sliders wait for the prediction, or the question would not fit its chart.
given = replace(given, values=state.values | (lesson.opening(step) if veiled else {}) | {"veiled": veiled})

text.stylesheet("lessons.css", "toy.css", *["present.css"] * large)
with controls.toolbar("ocp_masthead"):
    text.title(f"{whole.title}: step {place[1]} of {len(whole.steps)}", "" if large else f"Goal: {whole.goal}")
    if large:
        lesson.clicker(index)
    else:
        controls.select(
            state, LESSON, lambda n: f"{n}. {LESSONS[int(n) - 1].title}", label_visibility="collapsed", width=250,
            take=lambda n: lesson.go(state, ORDER.index((n, "1"))),
        )  # fmt: skip
    for label, icon, to in ("Previous", "arrow_back", index - 1), ("Next", "arrow_forward", index + 1):
        end = not 0 <= to < len(ORDER)
        st.button(label, label, icon=f":material/{icon}:", disabled=end, on_click=lesson.go, args=(state, to))
    controls.toggle(state, f.PRESENT)

with st.container(key="ocp_lesson"):
    left, right = st.columns([3, 5], gap="medium")
with left, st.container(key="ocp_card"):
    with st.container(key=f"ocp_introduction_{'open' if veiled else 'past'}"):
        lesson.introduction(step)
    lesson.question(state, index)
    if not veiled:
        with st.container(key=f"ocp_task_{'open' if progress.stage == Stage.TRIED else 'past'}"):
            st.markdown(f"**Try it.** {step.task}")
        if step.scrub:
            volts = (
                hundredths / 100 for hundredths in range(round(100 * step.span[0]), round(100 * step.span[1]) + 1)
            )
            slider.slider(state, replace(f.VOLTAGE, stops=tuple(volts)))
        for number in step.controls:
            slider.slider(state, number, theory=hasattr(given.system, number.name))


def with_run(found: list[run_panel.Found]) -> Given:
    results = run_panel.results(found)
    return given.with_results(progress.with_earlier(results[0]) if results and step.own_run else results)


def draw(found: list[run_panel.Found]) -> None:
    height = f"calc(var(--ocp-stage) * {1 - step.picture_share} - {4 if step.simulate else 2}rem)"
    canvas.plot(with_run(found), "chart", height, f"lesson_{index}", large=large)


with left:
    buttons = st.container(horizontal=True, vertical_alignment="center", gap="small", key="ocp_buttons")
with right:
    with st.container(key="ocp_picture"):
        if step.chart:
            canvas.picture(given, "picture", f"calc(var(--ocp-stage) * {step.picture_share} - 2rem)")
        else:
            canvas.toy(
                given,
                "picture",
                f"lesson_{index}",
                "var(--ocp-stage)",
                veiled=veiled,
                answered=answered,
                large=large,
            )
    found = []
    with st.container(key="ocp_evidence"):
        if step.simulate and not veiled:
            panel = run_panel.RunPanel("lessons", state, lambda: [Lattice(given.system, AUTO)])
            panel.follow(draw)
            found = panel.found
            with buttons:
                panel.button(press=lesson.clicked_run())
                controls.remedy(state, cell_field=False)
        elif step.chart:
            draw([])
# One key, so that the keyboard's focus stays on it.
if veiled:
    buttons.button(
        "Skip the prediction", "on", type="tertiary", on_click=lesson.reach, args=(state, index, Stage.TRIED)
    )
elif progress.stage == Stage.TRIED:
    buttons.button("Show the answer", "on", on_click=lesson.reach, args=(state, index, Stage.ANSWERED))
elif not large and place != ORDER[-1]:
    buttons.button("Go on", "on", on_click=lesson.go, args=(state, index + 1))
with left, st.container(key="ocp_answer"):
    if answered:
        canvas.words(with_run(found), "answer", "answer")
    elif large:
        text.note("Page Down or → goes on, and Page Up or ← goes back.")
    if not large:
        lesson.earlier_terms(index)
        with controls.toolbar():
            with st.popover("Link to this step", icon=":material/link:", type="tertiary"):
                st.code(state.url(), None, wrap_lines=True)
            page_link("teacher", "Teacher's page")
