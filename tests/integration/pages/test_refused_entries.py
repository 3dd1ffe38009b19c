"""What is typed and refused stays in its box, and no action goes ahead over it."""

import json

import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetState

from ocpdash import shared

TABLE = ("synthetic.csv", b"voltage_V,capacitance_uF_cm2\n-1,5\n-0.4,30\n0,31\n0.4,29\n1,5\n")


@pytest.fixture
def started(page, monkeypatch):
    """The runs and fits that were asked for."""
    calls = []
    for name in "start", "calculate":
        monkeypatch.setattr(shared.pool(), name, lambda *given: calls.append(given))
    return calls


def test_fit_and_save_wait_for_a_refused_range(page, started):
    tab = page("data")
    tab.upload(TABLE)
    tab.widget("Voltage range").set_value("about zero")
    tab.press("Fit")  # both reach the server together
    assert "“Fit” did not go ahead" in tab.text
    tab.slide("gamma", 2)
    tab.press("Fit")
    assert not started and tab.widget("Voltage range").value == "about zero"
    assert tab.text.count("'about zero' is no range") == 1 and tab.app.get("download_button")[0].proto.disabled
    tab.set("Voltage range", "-0.5 to 0.5")
    assert tab.settings["range"] == "-0.5,0.5" and "about zero" not in tab.text
    assert not tab.app.get("download_button")[0].proto.disabled


def test_fit_waits_for_a_refused_answer_about_a_file(page, started):
    tab = page("data")
    tab.upload(TABLE, ("other.csv", b"U (V),C (uF)\n0,1\n1,2"))
    tab.set("Electrode area", "large")
    tab.press("Fit")
    assert not started and "your answer about other.csv" in tab.text
    assert tab.widget("Electrode area").value == "large" and tab.text.count("'large' is not allowed") == 1


@pytest.mark.parametrize("link", ["", "temperature", "layer", "liquids"])
def test_run_waits_for_a_sliders_refused_value_that_comes_with_the_click(page, started, link):
    tab = page(link)
    (key,) = (key for key in tab._components() if key.startswith("slider_temperature"))
    identity, report = tab._components()[key].proto.id, {"report": {"value": "warm", "serial": 1, "session": ""}}
    tab.app.held[identity] = WidgetState(id=identity, json_value=json.dumps(report))
    tab.press("Run")
    assert not started and tab.mounted(key)["typed"] == "warm" and "'warm' is not allowed" in tab.text
    tab.press("Discard what I typed")
    tab.press("Run")
    assert started and "warm'" not in tab.text


def test_pin_waits_for_a_box_in_a_drawer_even_once_that_is_closed(page):
    tab = page("?epsilon=7")
    tab.open("Material")
    tab.widget("Dielectric constant").set_value("-3")
    tab.press("Pin curve")
    tab.app.held.clear()
    tab.app.session_state["drawer_Material: ε, a, Z"] = False
    tab.press("Pin curve")
    assert not tab.settings["pins"] and "Dielectric constant ε: '-3' is not allowed" in tab.text
    tab.open("Material")
    assert tab.widget("Dielectric constant").value == "-3"
    tab.set("Dielectric constant", "")
    tab.press("Pin curve")
    assert tab.settings["pins"] and tab.widget("Dielectric constant").value == "7"


@pytest.mark.parametrize("way", [lambda tab: tab.set("Preset", "glass"), lambda tab: tab.go("temperature")])
def test_a_refusal_goes_with_its_value_or_its_page(page, started, way):
    tab = page()
    tab.slide("gamma", "strong")
    way(tab)
    tab.press("Run")
    assert started and "'strong'" not in tab.text
