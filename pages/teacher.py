"""The teacher's page: all lessons on one sheet."""

from urllib.parse import urljoin

import streamlit as st

from ocpdash.lessons import LESSONS
from ocpdash.lessons.handout import handout
from ocpdash.ui.base import components, controls, text
from ocpdash.ui.base.state import State

State("teacher")
text.stylesheet("teacher.css")
with controls.toolbar("ocp_masthead"):
    text.title(
        "The lessons, for the teacher",
        f"{sum(lesson.minutes for lesson in LESSONS)} minutes in all, on arXiv:1005.1693. "
        "In each step the class predicts, tries, and reads the answer. "
        "Add &present=1 to a link for a projector, where a clicker does the same.",
    )
    components.mount("print-button", "printer", {})
st.html(handout(urljoin(st.context.url or "", "lessons")))
