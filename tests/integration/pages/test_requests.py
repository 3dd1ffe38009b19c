"""What a page asks of a run: how precise it is to be, and whether it goes on unwatched."""

import pytest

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
