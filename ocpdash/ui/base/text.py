"""Words on a page. Everything is escaped HTML and never Markdown, so a user's text stays text."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape

import streamlit as st

from ocpcore import InputError
from ocpdash.layout import STATIC


@cache
def static(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")


def stylesheet(*names: str) -> None:
    rules = "".join(static(f"styles/{name}") for name in names)
    st.html(f"<style>{rules}</style>")


def title(heading: str, lead: str = "") -> None:
    st.html(f'<div class="ocp-title"><h1>{escape(heading)}</h1>{_paragraphs([lead])}</div>')


def heading(words: str) -> None:
    st.html(f'<h2 class="ocp-heading">{escape(words)}</h2>')


def _paragraphs(lines: Iterable[str], style: str = "") -> str:
    return "".join(f'<p class="{style}">{escape(line)}</p>' for line in lines if line)


def prose(*lines: str) -> None:
    st.html(_paragraphs(lines, "ocp-prose"))


def note(*lines: str) -> None:
    if any(lines):
        st.html(_paragraphs(lines, "ocp-note"))


def notice(tone: str, *lines: str) -> None:
    """A box in the tone `error`, `warning` or `info`; nothing if there are no lines."""
    if any(lines):
        role = "alert" if tone == "error" else "status"
        st.html(f'<div class="ocp-notice ocp-{tone}" role="{role}">{_paragraphs(dict.fromkeys(lines))}</div>')


def condensed(warnings: Iterable[str]) -> list[str]:
    """Warnings of many runs, where those that differ only after their first sentence become one."""
    groups: dict[str, list[str]] = {}
    for warning in dict.fromkeys(warnings):
        groups.setdefault(warning.partition(". ")[0], []).append(warning)
    return [
        same[0] if len(same) == 1 else f"{lead}. This holds for several of these runs."
        for lead, same in groups.items()
    ]


def in_words(error: InputError) -> str:
    return f"{error.option.replace('_', ' ').capitalize()}: {error.reason}" if error.option else error.reason


def refusal(error: InputError) -> None:
    notice("error", in_words(error))


def progress(words: str, share: float | None) -> None:
    bar = (
        ""
        if share is None
        else f'<div role="progressbar" aria-valuenow="{share * 100:.0f}"><i style="width:{share:.0%}"></i></div>'
    )
    st.html(f'<div class="ocp-progress">{escape(words)}{bar}</div>')


def _formula(words: str) -> str:
    return re.sub(r"\^(\w)", r"<sup>\1</sup>", re.sub(r"_([A-Za-z0-9]+)", r"<sub>\1</sub>", escape(words)))


def table(header: Sequence[str], rows: Iterable[Sequence[object]], verdicts: bool = False) -> None:
    """With `verdicts`, a row's last cell also names its style, and x_y and x^y are set as formulas."""
    written = _formula if verdicts else escape
    head = "".join(f"<th>{escape(cell)}</th>" for cell in header)
    body = ""
    for row in rows:
        style = f"ocp-{escape(str(row[-1]).split()[0])}" if verdicts else ""
        body += f'<tr class="{style}">' + "".join(f"<td>{written(str(cell))}</td>" for cell in row) + "</tr>"
    st.html(
        '<div class="ocp-table" '
        f'tabindex="0"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
    )
