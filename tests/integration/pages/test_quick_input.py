"""Input that reaches the server before the last has been answered."""

import pytest
import streamlit as st
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

from ocpdash import shared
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


def test_pin_takes_the_value_that_comes_with_its_click(page):
    tab = page()
    tab.slide("gamma", 2.5, send=False)
    tab.press("Pin curve")
    assert tab.settings["pins"] == "calibrated_0_0.01_2.5_600_1_5_2_1"


@pytest.mark.parametrize(("kelvin", "started"), [(700, [700]), (0, [])])
@pytest.mark.parametrize("link", ["", "layer", "liquids"])
def test_run_takes_the_value_that_comes_with_its_click(page, monkeypatch, link, kelvin, started):
    asked = []
    monkeypatch.setattr(shared.pool(), "start", lambda _, simulation, *__: asked.append(simulation))
    tab = page(link)
    tab.slide("temperature", kelvin, send=False)
    tab.press("Run Monte Carlo")
    assert [simulation.system.temperature for simulation in asked] == started
