"""What the first page decides."""

import pytest

from ocpcore.theory.models import MODELS


def test_a_bad_link_names_every_cause_and_still_draws(page):
    tab = page("?density=nan&temperature=-4&cell=5000x5000x900&models=<b>best</b>&pins=1_2&colour=red")
    for words in (
        "density: 'nan' is not allowed; give a number from 1e-06 to 0.9. This page uses 0.01",
        "temperature: '-4'",
        "OCP_MAX_SIDE",
        "'<b>best</b>' is not one of",
        "not a pinned",
        "'colour' is no",
    ):
        assert words in tab.text
    assert "Full theory" in tab.traces("voltage")


def test_zero_temperature_says_what_cannot_be_had(page):
    tab = page("?temperature=0&models=virial")
    assert "A simulation cannot run at 0 K" in tab.text and "no finite capacitance at 0 K" in tab.text
    assert tab.buttons("Run Monte Carlo")[0].disabled
    assert "Helmholtz limit" in tab.traces("voltage")


def test_the_run_suits_its_cell_to_the_sliders_and_names_it(page):
    tab = page("?precision=0.05&guides=0")
    tab.slide("gamma", 4)
    assert tab.settings["cell"] == "auto" and "Cell: 19×19×13" in tab.text
    tab.press("Run Monte Carlo")
    tab.wait("Finished")
    assert len(tab.traces("voltage")["Monte Carlo"]["x"]) >= 25
    assert not any("ocp-notice" in part.proto.body[:30] for part in tab.app.get("html"))


@pytest.mark.parametrize(
    ("link", "words", "button", "then"),
    [
        ("density=0.0001", "No allowed cell serves", "Go to Na³ = 0.0003", {"density": "0.0003"}),
        ("density=0.1&temperature=150", "The lattice is frozen here", "Go to T = 250 K", {"temperature": "250"}),
        ("gamma=4&cell=20x20x10", "The cell is too shallow", "Use a cell that suits", {"cell": "auto"}),
    ],
)
def test_a_run_that_cannot_do_well_says_so_before_the_click_and_offers_one_that_can(
    page, link, words, button, then
):
    tab = page(f"?{link}")
    assert words in tab.text
    tab.press(button)
    assert then.items() <= tab.settings.items() and words not in tab.text
    assert not tab.buttons("Run Monte Carlo")[0].disabled


def test_a_slider_ends_the_run_that_it_leaves_behind(page):
    tab = page("?precision=0.0001&seed=5")
    tab.press("Run Monte Carlo")
    tab.wait(lambda: "Monte Carlo" in tab.traces("voltage"))
    tab.slide("gamma", 1.1)
    assert "Monte Carlo" not in tab.traces("voltage")
    tab.slide("gamma", 1)
    assert "Paused" in tab.text


def test_a_drawers_box_changes_the_curve(page):
    tab = page()
    before = tab.traces("voltage")["Helmholtz limit"]["y"][0]
    tab.open("Material")
    tab.set("Dielectric constant", "10")
    assert tab.traces("voltage")["Helmholtz limit"]["y"][0] == pytest.approx(2 * before, rel=1e-5)
    tab.set("Dielectric constant", "none")
    assert "'none' is not allowed" in tab.text and tab.settings["epsilon"] == "10"
    assert tab.widget("Dielectric constant").value == "none"


def test_a_pin_too_many_is_refused_and_none_is_lost(page):
    tab = page("?models=minimized&diameter=3")
    for kelvin in 300, 400, 500, 700, 800:
        tab.slide("temperature", kelvin)
        tab.press("Pin curve")
    assert "The chart holds 4 pinned curves at most" in tab.text
    pinned = [name for name in tab.traces("voltage") if name.startswith("Pinned")]
    assert pinned == [f"Pinned: T = {kelvin} K" for kelvin in (300, 400, 500, 700)]


@pytest.mark.parametrize(("link", "model"), [("", "calibrated"), ("temperature=100", "minimized")])
def test_the_pins_help_names_the_curve_that_it_pins(page, link, model):
    tab = page(f"?{link}")
    assert f"“{MODELS[model].title}”" in tab.buttons("Pin curve")[0].help
    tab.press("Pin curve")
    assert tab.settings["pins"].startswith(f"{model}_")
