"""Lessons: one step's chart, drawing and answer."""

from ocpcore import parameters as p
from ocpdash.lessons import LESSONS
from ocpdash.lessons.step import Now, Step
from ocpdash.views import fields as f
from ocpdash.views import layer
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
    return Now(given.system, given.results, given.series, given["voltage"], given.span)


VIEW = View(
    "lessons",
    (LESSON, STEP, *p.SYSTEM_PARAMETERS, f.VOLTAGE),
    {
        "chart": lambda given: _step(given).chart(_now(given)),
        "scene": layer.VIEW.parts["scene"],
        "answer": lambda given: Words([("", _step(given).answer(_now(given)))]),
    },
    layer.span,
)
