"""No run holds up another, and no round has to end before a run can be stopped or saved."""

import pytest

from ocpcore import Store, simulate
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling import driver, job, page_priority
from ocpcore.runs.scheduling.fair_share import HEAD_START, FairShare
from tests.support.plain_rounds import advanced
from tests.support.toy import ENDLESS, Toy, marks, until

pytestmark = pytest.mark.usefixtures("hurried")
HUGE = Toy(name="huge", steps=10**9)


def steps_saved(simulation):
    under_way, _ = Store().resume(Run(simulation).key)
    pieces = under_way.pieces.values() if under_way else ()
    return sum(simulation.steps if piece.chunk else int(piece.carried["steps"]) for piece in pieces)


@pytest.mark.parametrize("hog", ["bob", "ann"])
def test_a_run_finishes_beside_rounds_that_never_end(pool, hog):
    for seed in (1, 2):
        pool.start(hog, HUGE, seed, ENDLESS)
    until(lambda: steps_saved(HUGE))
    pool.start("ann", Toy(), 1, 0.3)
    until(lambda: not pool.watch("ann", Toy(), 1, 0.3).going)
    assert pool.watch("ann", Toy(), 1, 0.3).run.rounds == 12
    assert pool.watch(hog, HUGE, 1, ENDLESS).going


def test_stop_and_the_time_limit_do_not_wait_for_the_round(pool, monkeypatch):
    pool.start("ann", HUGE, 1, ENDLESS)
    until(lambda: steps_saved(HUGE))
    pool.stop("ann", Run(HUGE).key)
    until(lambda: not pool._jobs[Run(HUGE).key].at_work)
    monkeypatch.setenv("OCP_MAX_SECONDS", "0.05")
    pool.start("ann", HUGE, 1, ENDLESS, standing=True)
    until(lambda: "OCP_MAX_SECONDS" in pool.watch("ann", HUGE, 1, ENDLESS).problem)


def test_a_round_goes_on_from_where_a_restart_or_the_command_lines_limit_left_it(new_pool, monkeypatch):
    long, pool = Toy(steps=400), new_pool()
    pool.start("ann", long, 1, 1)
    until(lambda: steps_saved(long))
    pool.close()
    (entry,) = Store().entries()  # so that it can be found and deleted
    first = steps_saved(long)
    assert first > 0 and Store().load(entry.key).rounds == 0
    monkeypatch.setattr(driver, "_GRACE", 0)
    assert not simulate(HUGE, max_seconds=0.01, store=Store()).moves and steps_saved(HUGE)

    slept = []
    monkeypatch.setattr("tests.support.toy.time", type("Clock", (), {"sleep": slept.append}))
    assert simulate(long, precision=1, store=Store()).converged and len(slept) == 3 * 400 - first
    assert marks(Store().load(entry.key)) == marks(advanced(Run(long)))
    assert Store().resume(entry.key)[0].pieces == {}


def test_a_run_that_others_share_does_not_starve_a_visitors_own(pool):
    for visitor in ("ann", "bob"):
        pool.start(visitor, HUGE, 1, ENDLESS)
    pool.start("ann", Toy(), 1, 0.1)
    until(lambda: pool.watch("ann", Toy(), 1, 0.1).result.converged)


def test_a_newcomer_has_a_head_start_that_leaving_does_not_renew():
    shares = FairShare()

    def turns(visitors, count):
        for _ in range(count):
            visitor = min(visitors, key=shares.had)
            shares.grant(visitor)
            shares.charge(visitor, HEAD_START / 16)
            yield visitor

    list(turns(["a", "b", "c"], 3000))
    assert set(turns(["a", "b", "c", "new"], 14)) == {"new"}
    list(turns(["a", "b", "c"], 3))
    later = list(turns(["a", "b", "c", "new"], 400))
    assert len(set(later[:8])) == 4 and all(98 <= later.count(name) <= 103 for name in set(later))


def test_a_sampler_waits_for_a_page_only_as_long_as_it_has_worked(pool, monkeypatch):
    monkeypatch.setattr(page_priority, "MOST_SECONDS", 1e6)
    waits, clear = [], pool._threads.page_priority._clear
    monkeypatch.setattr(clear, "wait", lambda seconds, wait=clear.wait: waits.append(seconds) or wait(seconds))
    pool.start("ann", Toy(), 1, 0.3)
    until(lambda: not pool.going("ann"))
    assert not waits
    with pool.drawing():  # a page that never ends, with no other bound on the wait
        pool.start("ann", Toy(), 2, 0.3)
        until(lambda: pool.watch("ann", Toy(), 2, 0.3).result.converged)
    assert waits


def test_an_open_tab_keeps_a_run_going_without_a_poll(pool, monkeypatch):
    monkeypatch.setattr(job, "UNWATCHED_SECONDS", 0.05)
    tabs = {"ann"}
    pool.start("ann", HUGE, 1, ENDLESS, tab=lambda: "ann" in tabs)
    pool.start("bob", HUGE, 2, ENDLESS, tab=lambda: "bob" in tabs)
    until(lambda: not pool.going("bob"))
    assert pool.going("ann")
    tabs.clear()
    until(lambda: not pool.going("ann"))


def test_a_run_stops_when_the_last_of_a_visitors_tabs_turns_away(pool):
    key, one, other = Run(HUGE).key, lambda: True, lambda: True
    pool.start("ann", HUGE, 1, ENDLESS, tab=one)
    pool.watch("ann", HUGE, 1, 0.5, other)
    pool.leave("ann", key, other)
    assert pool.going("ann")
    pool.leave("ann", key, one)
    assert not pool.going("ann")


def test_nothing_but_stop_takes_from_a_standing_request(pool):
    toy, key = Toy(), Run(Toy()).key
    pool.start("ann", toy, 1, ENDLESS, standing=True)
    asked = pool.store.standing_requests()
    until(lambda: pool.watch("ann", toy.with_area_ratio(3), 1, 0.5).run.rounds > 5)
    pool.aim("ann", key, 0.5, toy.with_area_ratio(3).system)
    pool.leave("ann", key)
    for precision in (0.5, 2 * ENDLESS):
        pool.start("ann", toy, 1, precision)
    rounds = pool.watch("ann", toy, 1, 0.5).run.rounds
    until(lambda: pool.watch("ann", toy, 1, 0.5).run.rounds > rounds + 2)
    status = pool.watch("ann", toy, 1, 0.5)
    assert status.standing and status.precision == ENDLESS and not status.result.converged
    pool.close()
    assert len(asked) == 1 and pool.store.standing_requests() == asked


def test_a_watched_request_follows_its_slider(pool):
    pool.start("ann", Toy(), 1, ENDLESS)
    pool.aim("ann", Run(Toy()).key, 0.2, Toy().system)
    until(lambda: not pool.going("ann"))
    assert pool.watch("ann", Toy(), 1, 0.2).result.converged
