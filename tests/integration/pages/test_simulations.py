"""Runs on the pages after the first."""

import math

import pytest

from tests.support.paths import RELEASED_RUNS

SMALL = "density=0.05&temperature=2500&cell=8x8x6"


def test_temperature_streams_a_point_for_each_temperature(page):
    tab = page(f"temperature?{SMALL}&simulated=2000,4000,8000&precision=0.05")
    assert {"Crystal, eq. 51", "Gas, eq. 56", "Largest C at any voltage"} <= set(tab.traces("regimes"))
    assert any(name.startswith("Calibrated") for name in tab.traces("regimes"))
    assert [trace["type"] for trace in tab.chart("map")["data"]] == ["heatmap", "contour"]
    assert {"The theory is good to 5%", "The Helmholtz limit is passed below this line"} < set(tab.traces("trust"))
    tab.press("Run Monte Carlo")
    tab.wait("Finished")
    assert tab.traces("regimes")["Monte Carlo"]["x"] == [2000, 4000, 8000]


def test_the_layer_shows_a_runs_ions(page):
    tab = page(f"layer?{SMALL}&precision=0.05")
    assert "will move here" in tab.text
    tab.press("Run Monte Carlo")
    tab.wait("Finished")
    assert "will move here" not in tab.text and "Monte Carlo" in tab.traces("layers")


def test_a_liquid_too_dilute_for_its_cell_keeps_its_curves_and_offers_a_larger_one(page):
    tab = page("liquids?size_ratio=5&packing=0.1")
    assert "is too small" in tab.text and "One-component theory" in tab.traces("liquid")
    tab.press("Use a cell of side")
    assert not tab.buttons("Run Monte Carlo")[0].disabled
    assert "OCP_MAX_SIDE" in page("liquids?side=4000").text


def test_a_liquid_streams_its_curve_and_structure(page):
    tab = page("liquids?side=12&temperature=5000&precision=0.5")
    tab.press("Run Monte Carlo")
    tab.wait("Finished")
    assert "Monte Carlo" in tab.traces("liquid")
    assert [*tab.traces("profiles")] == [*tab.traces("coverage")][:2] == ["Cations", "Anions"]
    assert "ignores the packing" in tab.text


@pytest.mark.long
def test_a_liquid_is_run_at_four_temperatures(page):
    tab = page("liquids?side=12&temperature=5000&precision=0.5")
    tab.press("Run four temperatures")
    tab.wait(lambda: "Monte Carlo" in tab.traces("liquid_temperature"))


def test_a_run_of_an_earlier_sampler_opens_marked_and_cannot_go_on(page, tmp_path):
    (store := tmp_path / "data" / "runs.sqlite").parent.mkdir()
    store.write_bytes((RELEASED_RUNS / "format-1.sqlite").read_bytes())
    tab = page("runs?run=e01e37990f6975a6")
    assert "made by an earlier revision of the sampler" in tab.text
    assert any("earlier sampler" in name for name in tab.traces("runs"))
    assert "run_runs" not in [button.key for button in tab.app.button]
    tab.follow("Open in Explore")
    assert "Not simulated yet" in tab.text


def test_a_stored_figure_runs_again_and_opens_where_it_can_be_changed(page):
    def points():
        return [trace["y"] for trace in tab.chart("paper_10_0")["data"] if "error_y" in trace][-1:]

    tab = page("figures?figure=10&seed=2")
    assert "Stored results, from seed 1" in tab.text
    stored = points()
    tab.press("Run it again")
    tab.wait("seed 2")
    assert stored and points() not in ([], stored)
    tab.follow("Change its parameters")
    assert tab.link.startswith("?density=0.01&gamma=1&temperature=600&area_ratio=inf")
    assert "disagrees" in page("figures?figure=numbers").text


def test_a_temperature_that_cannot_be_simulated_is_named_and_the_others_run(page):
    tab = page("temperature?density=0.05&simulated=0,2500,1e7&precision=0.1")
    assert "Not simulated at 0 K. A simulation cannot run" in tab.text
    assert "Not simulated at 10,000,000 K. No allowed cell serves" in tab.text
    tab.press("Run Monte Carlo")
    tab.wait("Finished")
    assert tab.traces("regimes")["Monte Carlo"]["x"] == [2500]
    tab.set("Simulate at", "0")
    assert "cannot run at 0 K" in tab.text and tab.buttons("Run Monte Carlo")[0].disabled


def test_so_is_one_of_a_liquids_four(page):
    tab = page("liquids?temperature=3e6")
    assert "Not simulated at 18,000,000 K" in tab.text and not tab.buttons("Run four temperatures")[0].disabled


def test_a_scrubbed_charge_stays_with_its_liquid(page):
    tab = page("liquids?preset=liquid-2&profile=6")
    tab.set("Interfaces", math.inf)  # the same run
    assert tab.settings["profile"] == "6"
    tab.set("Preset", "lacl3-0.5m")
    assert tab.settings["profile"] == "0"
    tab.go("runs")
    tab.go("liquids?preset=trivalent&profile=4")
    assert tab.settings["profile"] == "4"
    tab.slide("packing", 0.3)
    assert tab.settings["profile"] == "0"


def test_a_box_rounds_what_it_shows_and_the_setting_stays_exact(page):
    tab = page("liquids?preset=lacl3-0.5m&epsilon=78.123456789")
    tab.open("Simulation")
    tab.open("Material")
    assert tab.widget("Cell side L (cation diameters)").value == "16.6667"
    assert tab.widget("Dielectric").value == "78.1235"
    tab.set("Seed", "123456789")
    assert (float(tab.settings["side"]), tab.settings["epsilon"]) == (50 / 3, "78.123456789")
