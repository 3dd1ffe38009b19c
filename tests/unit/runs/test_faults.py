"""No fault is permanent or silent."""

import sqlite3
import threading
from contextlib import closing, contextmanager

import pytest

from ocpcore import Store, simulate
from ocpcore.runs.run import Run
from ocpcore.runs.storage import autosave, store
from ocpcore.runs.storage.store import HOST
from ocpdash.cli import main
from tests.support.toy import ENDLESS, Toy, until

pytestmark = pytest.mark.usefixtures("hurried")
TOY, KEY = Toy(), Run(Toy()).key


@pytest.fixture
def locked(monkeypatch):
    """Another program holds the store, for longer than anyone waits."""

    @contextmanager
    def lock():
        with closing(sqlite3.connect(Store().path, isolation_level=None, check_same_thread=False)) as other:
            other.execute("BEGIN EXCLUSIVE")
            with monkeypatch.context() as patch:
                patch.setattr(store, "BUSY_SECONDS", 0.01)
                yield other

    return lock


def stored_rounds():
    run = Store().load(KEY)
    return run.rounds if run else 0


@pytest.mark.parametrize("where", ["advance", "estimate"])
def test_failing_runs_say_so_hold_up_nobody_and_go_on_when_asked_again(pool, where):
    broken = [Toy(name=name) for name in "abcd"]
    for toy in broken:
        Toy.faults[toy.name] = where
        pool.start("bob", toy, 1, 0.3)
    until(lambda: not pool.going("bob"))
    assert all("The run stopped" in pool.watch("bob", toy, 1, 0.3).problem for toy in broken)
    pool.start("ann", TOY, 1, 0.3)
    until(lambda: stored_rounds() == 12)
    Toy.faults.clear()
    pool.start("bob", broken[0], 1, 0.3)
    until(lambda: (status := pool.watch("bob", broken[0], 1, 0.3)).result.converged and not status.problem)


def test_a_result_that_cannot_be_worked_out_is_a_message_on_the_page(pool):
    pool.start("ann", TOY, 1, 0.5)
    until(lambda: stored_rounds() == 4)
    Toy.faults[TOY.name], Toy.estimated[TOY.name] = "estimate", 0
    assert "cannot be worked out" in pool.watch("ann", TOY, 1, 0.1).problem


def test_a_run_waits_for_a_locked_store_and_goes_on_from_what_it_holds(pool, locked):
    simulate(TOY, precision=0.2, store=Store())
    with locked():
        pool.start("ann", TOY, 1, 0.19)
        status = pool.watch("ann", TOY, 1, 0.19)
        assert status.going and "locked" in status.waiting
    until(lambda: stored_rounds() == 28)
    until(lambda: not pool.watch("ann", TOY, 1, 0.19).problem)
    assert pool.watch("ann", TOY, 1, 0.19).run.cpu_seconds > 0 and "ann" in Store().entries()[0].owners


def test_a_store_that_stays_locked_is_done_without_and_then_caught_up_with(pool, locked, monkeypatch):
    simulate(TOY, precision=0.1, store=Store())
    monkeypatch.setattr(autosave, "PATIENCE", 0)
    with locked():
        pool.start("ann", TOY, 1, 0.5)
        until(lambda: not pool.going("ann"))
        status = pool.watch("ann", TOY, 1, 0.5)
        assert status.run.rounds == 4 and "not being saved" in status.problem
    until(lambda: (status := pool.watch("ann", TOY, 1, 0.5)).run.rounds == 100 and not status.problem)


def test_the_command_line_outlasts_a_time_out_too(locked):
    first, seen = simulate(TOY, precision=0.2, store=Store()), []
    with locked() as other:
        threading.Timer(0.1, other.rollback).start()
        result = simulate(TOY, precision=0.19, store=Store(), progress=lambda _, one: seen.append(one.moves))
    assert seen[0] == first.moves and not result.warnings and stored_rounds() == 28


@pytest.mark.parametrize("precision", [ENDLESS, 0.5], ids=["going", "finished"])
def test_a_run_that_the_host_deletes_is_neither_served_nor_written_back(pool, precision):
    pool.start("ann", TOY, 1, precision, standing=True)
    until(lambda: stored_rounds() >= 4)
    with pytest.raises(SystemExit, match="0"):
        main(["runs", "delete", KEY])
    until(lambda: not pool.watch("ann", TOY, 1, precision).run.rounds)
    status = pool.watch("ann", TOY, 1, precision)
    assert not status.going and ("deleted" in status.problem) == (precision == ENDLESS)
    assert Store().entries() == [] == Store().standing_requests()
    pool.start("bob", TOY, 1, 1)
    until(lambda: stored_rounds() == 1)
    assert Store().entries()[0].owners == ("bob",)


def test_the_command_line_does_not_write_a_deleted_run_back():
    def delete(_, result):
        if not deleted and stored_rounds():
            deleted.append(Store().delete(KEY, HOST))

    deleted = []
    result = simulate(TOY, precision=0.1, store=Store(), progress=delete)
    assert deleted and result.converged and Store().entries() == []
    assert any(autosave.DELETED in warning for warning in result.warnings)


def test_a_standing_request_past_a_lowered_limit_is_logged_and_kept(new_pool, caplog):
    note = {"kind": "toy", "system": {"temperature": 1}, "settings": {}, "seed": 1, "precision": 0.1}
    Store().claim(KEY, "ann", note)
    new_pool().warm_up()
    assert "cannot run at 1 K" in caplog.text and Store().standing_requests() == [(KEY, "ann", note)]
