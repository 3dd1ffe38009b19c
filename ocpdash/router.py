"""The script that Streamlit runs on every interaction: the navigation, then the chosen page."""

import streamlit as st

from ocpcore import InputError
from ocpdash import layout, shared
from ocpdash.ui.base import state, text
from ocpdash.views.registry import PAGES

pages = [
    st.Page(layout.script(name), title=title, url_path=name, visibility="visible" if listed else "hidden")
    for name, title, _, listed in PAGES  # the first is the default
]
page = st.navigation(pages, position="top")
if state.enter(page.url_path):  # the browser redraws everything each time it is told
    st.set_page_config(f"{page.title} · OCP Explorer", layout.STATIC / "images" / "icon.svg", "wide")
st.logo(text.static("images/logo.svg"))
text.stylesheet("page.css")
try:
    shared.before_sampling(page.run)()
except InputError as error:
    text.refusal(error)
