"""Lessons: one step's picture, chart and answer."""

from ocpcore import parameters as p
from ocpdash.charts.base.figure import Part
from ocpdash.lessons import LESSONS
from ocpdash.lessons.reading import unbroken
from ocpdash.lessons.step import Now, Step
from ocpdash.views import fields as f
from ocpdash.views.view import Given, View, Words

LESSON = p.Choice(
    "lesson", "Lesson", tuple(str(number + 1) for number in range(len(LESSONS))), "Each takes about ten minutes."
)
STEP = p.Choice("step", "Step", ("1", "2", "3"), "Each step has its own link.")


def step_at(lesson: str, step: str) -> Step:
    return LESSONS[int(LESSON.parse(lesson)) - 1].steps[int(STEP.parse(step)) - 1]


def _step(given: Given) -> Step:
    return step_at(given["lesson"], given["step"])


def _now(given: Given) -> Now:
    """`veiled` is no field, so that a link always opens at the question."""
    veiled = given.values.get("veiled", False)
    return Now(given.system, given.results, given.series, given["voltage"], given.span, veiled)


def _chart(given: Given) -> Part:
    chart = _step(given).chart
    return chart(_now(given)) if chart else Words([])


def _answer(given: Given) -> Words:
    step = _step(given)
    return Words([("", unbroken(step.explanation)), ("Now: ", unbroken(step.observe(_now(given))))])


VIEW = View(
    "lessons",
    (LESSON, STEP, *p.SYSTEM_PARAMETERS, f.VOLTAGE),
    {"picture": lambda given: _step(given).picture(_now(given)), "chart": _chart, "answer": _answer},
    lambda given: _step(given).span,
)
