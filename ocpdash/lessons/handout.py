"""The teacher's page, as HTML: every lesson's goal, timing, links and answers."""

from html import escape

from ocpdash.lessons import LESSONS
from ocpdash.lessons.reading import unbroken
from ocpdash.lessons.step import Step


def _step(step: Step, name: str, link: str) -> str:
    letter, right = next(pair for pair in zip("ABC", step.choices, strict=True) if not pair[1].reason)
    wrong = "".join(
        f"<li><i>{escape(words)}</i>: {escape(reason)}</li>" for words, reason in step.choices if reason
    )
    return (
        f"<div><p><b>{name}</b> ({step.minutes} min) {escape(step.question)} "
        f"<b>{letter}:&nbsp;{escape(right.words)}.</b></p>"
        f"<p><i>{escape(step.task)}</i></p><p>{escape(unbroken(step.explanation))}</p><ul>{wrong}</ul>"
        f'<a href="{escape(link)}" target="_blank">{escape(link)}</a></div>'
    )


def handout(lessons_url: str) -> str:
    sections = []
    for number, lesson in enumerate(LESSONS, 1):
        steps = "".join(
            _step(step, f"{number}.{place}", f"{lessons_url}?lesson={number}&step={place}")
            for place, step in enumerate(lesson.steps, 1)
        )
        head = f"<h2>{number}. {escape(lesson.title)} <small>{lesson.minutes} min</small></h2>"
        sections.append(f"<section><header>{head}<p>Goal: {escape(lesson.goal)}</p></header>{steps}</section>")
    return f'<div class="ocp-handout">{"".join(sections)}</div>'
