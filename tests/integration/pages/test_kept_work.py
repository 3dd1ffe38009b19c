"""Fits, offsets and settings stay with the data that they belong to. All files are synthetic."""

import numpy as np
import pytest

from ocpcore import System, voltage_curve
from ocpcore.measurements.fitting import model_comparison
from ocpcore.measurements.saved_work import work_file
from ocpcore.measurements.saved_work.work_store import WorkStore

VOLTS = np.linspace(-0.3, 0.3, 13)
SAMPLE = System(density=0.003, temperature=300, area_ratio="inf")
QUICK = "data?model=lattice-gas&free=voltage_offset&density=0.003&temperature=300&area_ratio=inf"


@pytest.fixture(autouse=True)
def no_rivals(monkeypatch):
    monkeypatch.setattr(model_comparison, "rivals_of", lambda *given: [])


def curve(name, offset=0.0, unit="uF/cm2"):
    heights = voltage_curve(SAMPLE, "lattice-gas", at=VOLTS)["capacitance_uF_cm2"]
    rows = "".join(f"{volt + offset:.3f},{height:.6g}\n" for volt, height in zip(VOLTS, heights, strict=True))
    return f"{name}.csv", f"U (V),C ({unit})\n{rows}".encode()


def fit(tab):
    tab.press("Fit")
    tab.wait("Finished")


def middles(tab, *names):
    return [tab.traces("voltage")[name]["x"][6] for name in names]


def test_a_fitted_offset_shifts_its_own_series_alone(page):
    tab = page(QUICK)
    tab.upload(curve("fitted", 0.4))
    fit(tab)
    tab.upload(curve("other", 0.1))
    tab.follow("Take these to Explore")
    assert middles(tab, "fitted", "other") == pytest.approx([0, 0.1], abs=1e-3)
    assert "The voltages of fitted are shifted by -0.4 V" in tab.text
    assert middles(page(tab.link, tab.cookie), "fitted", "other") == middles(tab, "fitted", "other")
    tab.open("Chart")
    tab.set("Voltage offset", "0.3")
    assert middles(tab, "fitted", "other") == pytest.approx([0.1, 0.1])
    assert middles(page("?offset=0.1", tab.cookie), "fitted", "other") == pytest.approx([0.3, 0])
    tab.go("data")
    tab.press("Delete them for good")
    tab.upload(curve("fitted", 0.4), curve("later", 0.2))
    tab.go("")
    assert middles(tab, "fitted", "later") == pytest.approx([0.4, 0.2]) and "shifted" not in tab.text


def test_an_edited_card_says_that_its_fit_is_hidden_and_gives_it_back(page):
    tab = page(QUICK)
    tab.upload(curve("fitted", unit="uF"))
    tab.set("Electrode area", "1 cm2")
    fit(tab)
    tab.upload(curve("other"))
    tab.set("Electrode area", "2")
    assert "not shown, since it was made when fitted.csv had 1 cm2 for “Electrode area (cm²)”" in tab.text
    tab.press("Remove", 1)
    tab = page("data", tab.cookie)
    assert "other.csv" not in tab.text and "Fit: Lattice gas" not in tab.traces("fit")
    tab.press("Put the answers back")
    assert "Fit: Lattice gas" in tab.traces("fit") and tab.widget("Electrode area").value == "1 cm2"
    assert "not shown" not in tab.text


SAID = {"area_ratio": "inf", "electrodes": "one", "temperature": "298", "free": "epsilon,voltage_offset"}


def described(page):
    tab = page("data")
    tab.upload(curve("sample"))
    tab.set("The data are of", "one")
    tab.slide("temperature", 298)
    tab.set("Free parameters", ["epsilon", "voltage_offset"])
    return tab


def test_a_new_visit_finds_the_settings_of_the_last(page):
    cookie = described(page).cookie
    linked = page("data?temperature=500", cookie)
    assert linked.settings.items() >= (SAID | {"temperature": "500"}).items()
    tab = page("", cookie)
    tab.go("data")
    assert tab.settings.items() >= SAID.items() and page("data").settings["area_ratio"] == "1"
    tab.slide("gamma", 3)
    linked.app.run()  # an older tab that is only drawn again
    assert WorkStore().load(tab.app.session_state["visitor"]).settings.items() >= (SAID | {"gamma": "3"}).items()


def test_saved_work_dropped_on_explore_brings_its_settings(page):
    saved = work_file.to_bytes(WorkStore().load(described(page).app.session_state["visitor"]))
    tab = page("data")
    tab.go("")
    tab.open("Experiment")
    tab.upload(("colleague.ocpdata", saved))
    assert (tab.settings["temperature"], tab.settings["area_ratio"]) == ("298", "inf")
    assert page("data", tab.cookie).settings.items() >= SAID.items()
    tab.go("data")
    assert tab.settings.items() >= SAID.items()


@pytest.mark.parametrize("seen_before", [False, True])
def test_sliders_moved_on_another_page_come_along_and_replace_nothing_that_is_kept(page, seen_before):
    tab = page("data" if seen_before else "", described(page).cookie)
    tab.go("")
    tab.set("Preset", "glass")
    tab.go("data")
    assert (tab.settings["gamma"], tab.settings["temperature"], tab.settings["free"]) == ("4", "600", SAID["free"])
    assert "T = 298 K, S₂/S₁ = ∞" in tab.text
    assert page("data", tab.cookie).settings.items() >= SAID.items()
    tab.press("Put those back")
    assert tab.settings.items() >= SAID.items() and "last worked on" not in tab.text
