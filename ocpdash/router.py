"""The script that Streamlit runs on every interaction: the navigation, then the chosen page."""

import streamlit as st

from ocpcore import InputError
from ocpdash import layout, shared
from ocpdash.ui.base import state, text

pages = [
    st.Page(
        layout.script(name),
        title=title,
        url_path=name,
        default=name == "explore",
        visibility="hidden" if name in layout.UNLISTED else "visible",
    )
    for name, title in layout.TITLES.items()
]
page = st.navigation(pages, position="top")
if state.enter(page.url_path):  # the browser redraws everything each time it is told
    st.set_page_config(f"{page.title} · OCP Explorer", layout.STATIC / "images" / "icon.svg", "wide")
st.logo(text.static("images/logo.svg"))
text.stylesheet("page.css")
try:
    with shared.pool().drawing():
        page.run()
except InputError as error:
    text.refusal(error)
