"""Input that reaches the server before the last has been answered."""

import pytest
import streamlit as st
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

from ocpdash.ui.base.state import State


def test_the_late_value_of_a_replaced_widget_undoes_nothing(page):
    tab = page()
    preset = tab.widget("Preset")._widget_state  # what a browser sends until it has drawn the answer
    tab.slide("gamma", 1.1)
    assert tab.widget("Preset").id != preset.id
    tab.app.held[preset.id] = preset
    tab.press("Pin curve")
    assert tab.settings["gamma"] == "1.1" and tab.settings["pins"]


def test_a_second_input_does_not_cut_the_first_ones_callback_short(page, monkeypatch):
    def parse(state, name, value, parse=State.parse):
        get_script_run_ctx().script_requests.request_rerun(RerunData())
        assert "visit" in st.session_state  # Streamlit looks for new input at each touch of the session
        monkeypatch.setattr(State, "parse", parse)
        return parse(state, name, value)

    tab = page()
    monkeypatch.setattr(State, "parse", parse)
    tab.slide("gamma", 1.1)
    assert tab.settings["gamma"] == "1.1"


@pytest.mark.parametrize(("own", "gamma"), [(True, "2"), (False, "1")])
def test_a_report_counts_only_in_the_session_that_it_was_made_in(page, own, gamma):
    tab = page()
    tab.report("slider_gamma_1", "2", tab.app.session_state["session"] if own else "before a restart")
    assert tab.settings["gamma"] == gamma
