"""The page Runs says what is true of a run now, and its links give that run."""

import json

import pytest
import streamlit as st

from ocpcore import Lattice, Liquid, Store, System, simulate
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling.pool import Pool
from ocpcore.runs.scheduling.worker_threads import WorkerThreads
from ocpcore.runs.storage import archive
from ocpdash import shared
from tests.support.toy import until

SMALL = "density=0.05&temperature=2500&cell=8x8x6"


def stored(simulation, precision):
    simulate(simulation, precision=precision, store=Store())
    return Run(simulation).key


def test_both_downloads_give_the_run_as_it_is_at_the_click(page, small, monkeypatch):
    makers = {}
    monkeypatch.setattr(st, "download_button", lambda label, make, *_, **__: makers.update({label: make}))
    page(f"runs?run={stored(small, 0.1)}")
    before = json.loads(makers["Result as JSON"]())["moves"]
    stored(small, 0.004)
    exported = archive.unpack(makers["Export run"]()).result(0.02)
    assert json.loads(makers["Result as JSON"]())["moves"] == exported.moves > before


def test_a_run_that_has_just_ended_is_listed_with_its_last_numbers(page, small, monkeypatch):
    monkeypatch.setattr(Pool, "_save", lambda _: None)  # the housekeeper has yet to come round
    tab = page(f"?{SMALL}&precision=0.05")
    tab.press("Run Monte Carlo")
    until(lambda: not shared.pool().visitors)
    tab.go("runs")
    (row,) = tab.app.dataframe[0].value.to_dict("records")
    error = shared.pool().watch("", small, 1, 0.05).result.relative_error
    assert (row["Whose"], row["Error"]) == ("yours", f"{error:.1%}")


def test_a_card_names_the_area_ratio_that_is_drawn(page, small):
    key = stored(small, 0.1)
    assert "drawn for S₂/S₁ = 1, the area ratio at which it was first saved" in page(f"runs?run={key}").text


@pytest.mark.parametrize(
    ("simulation", "precision", "label", "cell"),
    [
        (Lattice(System(density=0.05, temperature=2500), "auto"), 0.1, "Open in Explore", "auto"),
        (Lattice(System(density=0.05, temperature=2500, area_ratio=3), "8x8x6"), 0.1, "Open in Explore", "8x8x6"),
        (Liquid(System(temperature=5000), packing=0.2, side=10), 0.5, "Open in Liquids", None),
    ],
)
def test_a_finished_run_opens_as_finished_in_its_kind_of_cell(page, simulation, precision, label, cell):
    tab = page(f"runs?run={stored(simulation, precision)}&precision=0.0001")
    assert "Paused" not in tab.text and "asked for" not in tab.text and "take it to 0.01%" in tab.text
    tab.follow(label)
    assert "Finished" in tab.text and tab.settings.get("cell") == cell


def test_opening_a_run_that_is_going_leaves_its_aim(page, small, monkeypatch):
    monkeypatch.setattr(WorkerThreads, "wake", lambda _: None)
    key, first = stored(small, 0.1), page(f"?{SMALL}&precision=0.0001")
    first.press("Run Monte Carlo")
    tab = page(f"?{SMALL}", first.cookie)
    tab.go(f"runs?run={key}")
    tab.follow("Open in Explore")
    status = shared.pool().watch(tab.app.session_state["visitor"], small, 1, 0.5)
    assert status.going and status.precision == 0.0001 == float(tab.settings["precision"])


def test_the_json_waits_for_a_refused_precision(page, small):
    tab = page(f"runs?run={stored(small, 0.1)}")
    tab.slide("precision", "fine")
    disabled = {button.proto.label: button.proto.disabled for button in tab.app.get("download_button")}
    assert disabled == {"Export run": False, "Result as JSON": True}


def test_a_run_that_is_stopped_here_short_of_its_own_aim_is_not_called_finished(page, small):
    tab = page(f"?{SMALL}&precision=0.0001&keep_going=1")
    tab.press("Run Monte Carlo")
    until(lambda: (run := Store().load(Run(small).key)) and run.result(0.02).converged)
    tab.go(f"runs?run={Run(small).key}")
    tab.press("Stop")
    assert "short of the 0.01% asked for" in tab.text
