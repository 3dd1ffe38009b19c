"""What a page asks of a run: how precise it is to be, and whether it goes on unwatched."""

import re

import pytest

from ocpcore import Store, simulate
from ocpcore.runs.scheduling.worker_threads import WorkerThreads
from ocpdash import shared

SMALL = "density=0.05&temperature=2500&cell=8x8x6"
ENDLESS = f"{SMALL}&precision=0.0001"
SWITCH = "Go on when I leave"


@pytest.fixture
def idle(monkeypatch):
    """Nothing is sampled, so no run ends by itself."""
    monkeypatch.setattr(WorkerThreads, "wake", lambda _: None)


def standing():
    return shared.pool().store.standing_requests()


def going(tab):
    return shared.pool().going(tab.app.session_state["visitor"])


@pytest.mark.parametrize(
    ("link", "buttons", "runs"),
    [
        (f"?{ENDLESS}", ["Run Monte Carlo"], 1),
        (f"layer?{ENDLESS}", ["Run Monte Carlo"], 1),
        (f"temperature?{ENDLESS}&simulated=2000,4000", ["Run Monte Carlo"], 2),
        ("liquids?side=12&temperature=5000&precision=0.0001", ["Run Monte Carlo", "Run four"], 5),
        ("figures?figure=13&seed=2", ["Run it again"], 2),
    ],
)
def test_the_switch_acts_on_runs_that_are_going(page, idle, link, buttons, runs):
    tab = page(link)
    if not link.startswith("figures"):
        tab.open("Simulation")
    for button in buttons:
        tab.press(button)
    tab.set(SWITCH, True)
    assert len(standing()) == runs
    tab.set(SWITCH, False)
    assert not standing() and len(going(tab)) == runs


def test_the_switch_shows_what_holds_for_a_run_that_is_opened_and_opening_changes_nothing(page, idle):
    first = page(f"?{ENDLESS}&keep_going=1")
    first.press("Run Monte Carlo")
    (key,), asked = going(first), standing()
    second = page(f"runs?run={key}&keep_going=0", first.cookie)
    assert second.widget(SWITCH).value and standing() == asked != []
    second.set(SWITCH, False)
    assert not standing() and going(first) == {key}
    first.go(f"?{ENDLESS}&keep_going=1")
    first.open("Simulation")
    assert not first.widget(SWITCH).value and not standing()
    first.set(SWITCH, True)
    assert standing() == asked


def aim(tab):
    return float(re.search(r"aiming for (\S+)%", tab.text)[1]) / 100


def test_sharpening_is_for_its_own_run_alone(page, idle, small):
    error = simulate(small, precision=0.1, store=Store()).relative_error
    shared.pool().compiled.add(small.kind)
    tab = page(f"?{SMALL}&precision=0.1")
    tab.press("Sharpen further")
    sharper = aim(tab)
    assert sharper == pytest.approx(error / 2, rel=0.35) and tab.settings["precision"] == "0.1"
    tab.slide("area_ratio", 1.2)
    tab.press("Stop")
    assert f"short of the {100 * sharper:g}% asked for" in tab.text
    tab.press("Run Monte Carlo")
    assert aim(tab) == sharper
    tab.slide("gamma", 1.1)
    tab.press("Run Monte Carlo")
    assert aim(tab) == 0.1
    tab.slide("gamma", 1)
    tab.open("Simulation")
    for precision in 0.2, 0.1:  # the slider has the last word
        tab.slide("precision", precision)
    assert "Finished" in tab.text


def test_cooling_is_coarse_for_its_own_run_alone(page, small):
    simulate(small, precision=0.1, store=Store())
    tab = page(f"layer?{ENDLESS}")
    tab.press("Cool to 1250 K")
    tab.wait("Finished")
    assert (tab.settings["temperature"], tab.settings["precision"]) == ("1250", "0.0001")
