"""A run that was asked to go on does go on, in Chromium."""

import pytest
from playwright.sync_api import expect

from ocpcore import Store
from ocpcore.runs.run import Run
from tests.support.toy import until

SMALL = "?density=0.05&temperature=2500&cell=8x8x6&precision=0.0001"
# What a browser may do to a hidden tab: its repeating timers never fire.
HIDDEN = "window.setInterval = () => 0"


@pytest.fixture
def store(server):
    """That of a server which ends a run soon after nobody watches it."""
    store = Store()
    server.renew(OCP_DATA_DIR=store.path.parent, OCP_WORKERS=1, unwatched_seconds=1.5)
    return store


def rounds(store, key):
    run = store.load(key)
    return run.rounds if run else 0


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


def test_a_tab_that_does_not_poll_keeps_its_run_until_it_turns_to_another_page(visit, server, store, small):
    tab, key = visit(f"{SMALL}&seed=2"), Run(small, 2).key
    tab.page.evaluate(HIDDEN)
    tab.button("Run Monte Carlo").click()
    expect(tab.button("Stop")).to_be_visible()
    tab.drawn()
    words = tab.page.locator(".ocp-progress").inner_text()
    until(lambda: (run := store.load(key)) and run.cpu_seconds > 3)  # twice the patience, on its one worker
    assert tab.page.locator(".ocp-progress").inner_text() == words  # it has not polled
    assert server.visitors_with_runs() == 1
    tab.go("Runs")
    until(lambda: not server.visitors_with_runs())
    tab.go("Explore")
    tab.shows("Paused")


def test_the_list_of_runs_follows_a_run_that_is_going(visit, store):
    tab = visit(f"{SMALL}&keep_going=1")
    tab.button("Run Monte Carlo").click()
    until(store.standing_requests)
    tab.go("Runs")
    expect(tab.page.get_by_role("gridcell", name="yours, running", include_hidden=True)).to_have_count(1)
    ((key, visitor, _),) = store.standing_requests()
    store.delete(key, visitor)
    tab.shows("There are no runs yet")
