"""A run that was asked to go on does go on, in Chromium."""

import sys
import time

import pytest
from playwright.sync_api import expect

from ocpcore import Lattice, Store, System, simulate
from ocpcore.runs.run import Run
from ocpdash.charts.base import style
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.simulation.runs import comparison
from tests.support.harness import serving
from tests.support.toy import until

SMALL = "?density=0.05&temperature=2500&cell=8x8x6&precision=0.0001"
PATIENCE = 1.5
IMPATIENT = f"""
import sys
from ocpcore.runs.scheduling import job
from ocpdash.cli import main

job.UNWATCHED_SECONDS = {PATIENCE}
main(["--no-browser", "--port", sys.argv[1]])
"""
# What a browser may do to a hidden tab: its repeating timers never fire.
HIDDEN = "window.setInterval = () => 0"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return Store(tmp_path_factory.mktemp("requests"))


@pytest.fixture(scope="module")
def server(store):
    with serving([sys.executable, "-c", IMPATIENT], OCP_DATA_DIR=store.path.parent, OCP_WORKERS=1) as server:
        yield server


def rounds(store, key):
    run = store.load(key)
    return run.rounds if run else 0


def test_imported_files_are_not_held(visit, server):
    tab = visit("runs")
    for name in ("one", "two"):
        tab.upload((name, bytes(1_000_000)))
        tab.shows(f"{name}: This is not a run")
    metrics = tab.page.request.get(f"{server.url}_stcore/metrics").text()
    assert "cache_memory_bytes" in metrics and "UploadedFileManager" not in metrics


def test_opening_a_standing_run_changes_nothing(visit, server, store, small):
    tab, key = visit(f"{SMALL}&keep_going=1"), Run(small).key
    tab.button("Run Monte Carlo").click()
    until(lambda: rounds(store, key) and store.load(key).result(0.02).converged)
    asked = store.standing_requests()
    tab.page.goto(f"{server.url}runs?run={key}")
    tab.shows("aiming for 0.01%")
    seen = rounds(store, key)
    until(lambda: rounds(store, key) > seen + 1)
    tab.shows("It goes on when you leave")
    assert len(asked) == 1 and store.standing_requests() == asked
    tab.button("Stop").click()
    until(lambda: not store.standing_requests())


def test_a_tab_that_does_not_poll_keeps_its_run_until_it_turns_to_another_page(visit, store, small):
    tab, key = visit(f"{SMALL}&seed=2"), Run(small, 2).key
    tab.page.evaluate(HIDDEN)
    tab.button("Run Monte Carlo").click()
    expect(tab.button("Stop")).to_be_visible()
    words = tab.page.locator(".ocp-progress").inner_text()
    time.sleep(PATIENCE + 1)  # a run that had stopped would have been saved by now
    seen = rounds(store, key)
    until(lambda: rounds(store, key) > seen)
    assert tab.page.locator(".ocp-progress").inner_text() == words  # it has not polled
    tab.go("Runs")
    tab.shows("All runs")
    time.sleep(PATIENCE + 1)
    tab.go("Explore")
    tab.shows("Paused")


def test_each_system_on_runs_has_its_own_helmholtz_limit():
    base = System(density=0.05, temperature=5000)
    systems = [base, base.replace(epsilon=30), base.replace(area_ratio="inf"), base.replace(density=0.04)]
    results = {
        name * 16: simulate(Lattice(system, "8x8x6"), precision=1)
        for name, system in zip("abcd", systems, strict=True)
    }

    def limits(reduced):
        traces = comparison(results, reduced, []).traces
        return {one["line"]["color"]: one["y"][0] for one in traces if "Helmholtz" in one["name"]}

    own = {style.pen(index).colour: Scales(system).helmholtz for index, system in enumerate(systems[:3])}
    assert limits(False) == pytest.approx(own, rel=1e-6) and limits(True) == {style.GREY: 1}
