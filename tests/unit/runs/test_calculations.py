"""Work in Python, such as a fit, takes its turns among the runs."""

import threading
import time

import pytest

from ocpcore import InputError
from ocpcore.runs.scheduling import fair_share, job, page_priority, worker_threads
from tests.support.toy import ENDLESS, Toy, until

pytestmark = pytest.mark.usefixtures("hurried")


@pytest.fixture(autouse=True)
def one_step_a_slice(monkeypatch):
    monkeypatch.setattr(worker_threads, "SLICE_SECONDS", 0)


def endless(step=lambda: None):
    def work(pause):
        while True:
            step()
            time.sleep(2e-4)
            pause()

    return work


def test_a_run_and_a_short_calculation_finish_beside_endless_ones_on_one_worker(new_pool, monkeypatch):
    monkeypatch.setattr(fair_share, "HEAD_START", 0)
    pool = new_pool(workers=1)
    hogs = [pool.calculate(f"hog {index}", endless()) for index in range(4)]
    pool.start("runner", Toy(steps=10**9), 1, ENDLESS)
    pool.start("ann", Toy(), 1, 0.5)
    short = pool.calculate("bob", lambda pause: [pause() for _ in range(5)])
    until(lambda: short.ended and not pool.going("ann"))
    assert all(hog.going for hog in hogs) and not short.problem and pool.visitors == 5


def test_one_calculation_works_at_a_time_and_its_visitor_pays(new_pool):
    pool, alone, steps, clashes = new_pool(workers=4), threading.Lock(), [], []

    def step():
        steps.append(1)
        if alone.acquire(blocking=False):
            time.sleep(2e-4)
            alone.release()
        else:
            clashes.append(1)

    for visitor in "abc":
        pool.calculate(visitor, endless(step))
    until(lambda: len(steps) > 60)
    assert not clashes and all(pool._threads._shares.had(visitor) > -fair_share.HEAD_START for visitor in "abc")


def test_a_newcomer_starts_ahead_of_a_long_calculation(pool, monkeypatch):
    monkeypatch.setattr(worker_threads, "SHORT_CALCULATION_SECONDS", 0)
    steps, shares = [], pool._threads._shares
    pool.calculate("ann", endless(lambda: steps.append(1)))
    until(lambda: len(steps) > 1)
    with pool._changed:
        assert shares.had("ann") >= shares.had("newcomer") + fair_share.HEAD_START


def test_a_calculation_leaves_even_a_spare_worker_to_a_run_that_has_had_less(new_pool, monkeypatch):
    pool, sampling, may_end = new_pool(workers=4), threading.Event(), threading.Event()
    perform = pool._workers.perform
    monkeypatch.setattr(
        pool._workers, "perform", lambda *given: sampling.set() or (may_end.wait() and perform(*given))
    )
    pool._threads._shares.charge("bob", 1000)
    pool.start("ann", Toy(), 1, 0.5)
    sampling.wait()
    later, equal = pool.calculate("bob", lambda pause: None), pool.calculate("ann", lambda pause: pause())
    until(lambda: equal.ended)
    with pool._changed:
        waiting = later.going and not pool._threads._due_calculations()
    may_end.set()
    until(lambda: later.ended)
    assert waiting


def test_a_calculation_ends_when_it_is_replaced_stopped_or_its_server_closes(pool):
    steps = []
    first, other = pool.calculate("ann", endless(lambda: steps.append(1))), pool.calculate("bob", endless())
    until(lambda: steps)
    second = pool.calculate("ann", endless())
    until(lambda: first.ended)
    assert second.going and other.going
    second.stop()
    until(lambda: second.ended)
    pool.close()
    until(lambda: other.ended)


def test_a_calculation_ends_when_nobody_waits(pool, monkeypatch):
    tabs = {"ann"}
    watched, left = pool.calculate("ann", endless()), pool.calculate("bob", endless())
    watched.watch(lambda: "ann" in tabs)
    monkeypatch.setattr(job, "UNWATCHED_SECONDS", 0.02)
    until(lambda: left.ended)
    assert watched.going
    tabs.clear()
    until(lambda: watched.ended and not pool._calculations)


def test_a_calculation_gives_way_to_a_page_within_its_slice(pool, monkeypatch):
    monkeypatch.setattr(worker_threads, "SLICE_SECONDS", 1e6)
    monkeypatch.setattr(page_priority, "MOST_SECONDS", 0.001)
    waiters, clear = set(), pool._threads.page_priority._clear
    monkeypatch.setattr(
        clear,
        "wait",
        lambda seconds, wait=clear.wait: waiters.add(threading.current_thread().name) or wait(seconds),
    )
    pool.calculate("ann", endless())
    with pool.drawing():
        until(lambda: "calculation" in waiters)


def test_a_calculation_needs_no_cluster(pool):
    pool._workers.remote, pool._workers.capacity = True, 0  # as while its scheduler is lost
    calculation = pool.calculate("ann", lambda pause: pause())
    until(lambda: calculation.ended)
    assert not calculation.problem


@pytest.mark.parametrize(("error", "said"), [(InputError("Too few."), "Too few."), (KeyError("x"), "server's log")])
def test_a_fault_is_reported_and_costs_no_worker(new_pool, error, said):
    def work(pause):
        raise error

    pool = new_pool(workers=1)
    failed, following = pool.calculate("ann", work), pool.calculate("bob", lambda pause: pause())
    until(lambda: failed.ended and following.ended)
    assert said in failed.problem
