"""The entry point for `streamlit run app.py`."""

import streamlit as st

from ocpdash import server

server.take_settings()
app = st.App(server.ROUTER, **server.extras())
