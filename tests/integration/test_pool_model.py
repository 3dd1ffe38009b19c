"""Visitors start, watch, stop and delete, among restarts, kills, lock time-outs and failing runs.

The model knows who has asked for what, and the most rounds that the store has held. After every step the pool must
have those requests and no others, the store those rounds at least, and every run that is wanted must advance.
Hypothesis's choices are seeded. The threads' order is not, and must not matter.
"""

import sqlite3
import tempfile
import threading
import time
from contextlib import closing, suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from ocpcore import InputError, Store
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling import job, worker_threads
from ocpcore.runs.scheduling.pool import Pool
from ocpcore.runs.storage.store import HOST
from tests.support.plain_rounds import advanced
from tests.support.toy import ENDLESS, Toy, marks, until

VISITORS = ("ann", "bob")
TOYS = {Run(toy).key: toy for toy in (Toy(name="one"), Toy(name="two", steps=5))}
visitors, keys = st.sampled_from(VISITORS), st.sampled_from(sorted(TOYS))
unlocked = precondition(lambda self: not self.store.locked)


class LockableStore(Store):
    """While `locked` it times out at once. `test_faults` has a real lock."""

    locked = False

    def _prepare(self, database, write):
        if self.locked:
            time.sleep(0.001)
            error = sqlite3.OperationalError()
            error.sqlite_errorname = "SQLITE_BUSY"
            raise error
        super()._prepare(database, write)


@cache
def unbroken(toy):
    """The run after each number of rounds, as far as has been asked for."""
    return [Run(replace(toy, name="unbroken", pause=0))]


class Server(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        Toy.faults.clear()
        Toy.estimated.clear()
        self.folder = tempfile.TemporaryDirectory()
        self.store, self.host = LockableStore(self.folder.name), Store(self.folder.name)
        self.pool = Pool(self.store, 2)
        self.requests = {}  # (visitor, key): whether it is standing
        self.saved = dict.fromkeys(TOYS, 0)
        self.resumed = True

    def teardown(self):
        self.store.locked = False
        self.pool.close()
        self.folder.cleanup()

    def status(self, visitor, key, precision=ENDLESS):
        return self.pool.watch(visitor, TOYS[key], 1, precision)

    def forget(self, key):
        self.requests = {request: standing for request, standing in self.requests.items() if request[1] != key}
        self.saved[key] = Toy.estimated[TOYS[key].name] = 0

    def start_again(self, locked):
        self.requests = {request: True for request, standing in self.requests.items() if standing}
        self.store.locked, self.resumed = locked, not locked
        self.pool = Pool(self.store, 2)
        self.pool.warm_up()

    @rule(visitor=visitors, key=keys, standing=st.booleans())
    def start(self, visitor, key, standing):
        self.pool.start(visitor, TOYS[key], 1, ENDLESS, standing)
        self.requests[visitor, key] = standing or self.requests.get((visitor, key), False)

    @rule(visitor=visitors, key=keys)
    def watch(self, visitor, key):
        self.pool.watch(visitor, TOYS[key].with_area_ratio(2), 1, 1)

    @rule(visitor=visitors, key=keys)
    def stop(self, visitor, key):
        if self.resumed or (
            key in self.pool.going(visitor) and TOYS[key].name not in Toy.faults
        ):  # it has a button
            self.pool.stop(visitor, key)
            self.requests.pop((visitor, key), None)

    @rule(visitor=visitors, key=keys)
    def delete(self, visitor, key):
        try:
            gone = self.pool.delete(visitor, key)
        except InputError as error:
            assert ("locked" if self.store.locked else "not yours") in str(error)
            return
        self.requests.pop((visitor, key), None)
        if gone:
            assert all(wanted != key for _, wanted in self.requests)
            self.forget(key)

    @unlocked
    @rule(key=keys)
    def host_deletes(self, key):
        with suppress(InputError):
            self.host.delete(key, HOST)
            until(lambda: not (self.status("eve", key).run.rounds or self.status("eve", key).others))
            self.forget(key)
            assert self.host.load(key) is None

    @rule(locked=st.booleans())
    def restart(self, locked):
        freeing = threading.Timer(0.02, setattr, (self.store, "locked", False))
        freeing.start()
        shown = {key: self.status("eve", key).run.rounds for key in TOYS}
        self.pool.close()
        freeing.join()
        self.saved = {key: max(rounds, shown[key]) for key, rounds in self.saved.items()}
        self.start_again(locked)

    @unlocked
    @rule(locked=st.booleans())
    def kill(self, locked):
        """The store goes back to what it held before the pool could say its last words."""
        path = Path(self.folder.name) / "runs.sqlite"
        with closing(sqlite3.connect(path)) as file, closing(sqlite3.connect(":memory:")) as then:
            file.backup(then)
            self.pool.close()
            then.backup(file)
        self.start_again(locked)

    @rule()
    def lock_or_unlock(self):
        self.store.locked = not self.store.locked

    @unlocked
    @rule(key=keys, where=st.sampled_from(["advance", "estimate"]))
    def break_or_mend(self, key, where):
        if not Toy.faults.pop(TOYS[key].name, None):
            Toy.faults[TOYS[key].name] = where
        elif one := self.pool._jobs.get(key):  # until the last failure has landed
            rounds = one.autosave.run.rounds
            until(lambda: one.autosave.run.rounds > rounds + 2 or not (one.requests or one.at_work))

    @invariant()
    def no_request_is_lost_and_every_run_advances(self):
        if self.store.locked:
            for (visitor, key), standing in self.requests.items():
                if self.resumed and (standing or TOYS[key].name not in Toy.faults):
                    assert self.status(visitor, key).going
            return
        self.resumed = True
        standing = {request for request, kept in self.requests.items() if kept}
        until(lambda: {(owner, key) for key, owner, _ in self.host.standing_requests()} == standing)
        for visitor, key in list(self.requests):
            self.check(visitor, key)
        assert {(visitor, key) for visitor in VISITORS for key in self.pool.going(visitor)} == set(self.requests)

    def check(self, visitor, key):
        standing, rounds = self.requests[visitor, key], self.status(visitor, key).run.rounds
        if standing:
            until(lambda: self.status(visitor, key).standing)
        if TOYS[key].name not in Toy.faults:
            until(lambda: self.status(visitor, key).run.rounds > max(rounds, self.saved[key]))
        elif standing:
            until(lambda: "will be tried again" in self.status(visitor, key).waiting)
        else:
            until(lambda: not self.status(visitor, key).going)
            del self.requests[visitor, key]

    @invariant()
    def no_saved_round_is_lost_or_wrong(self):
        for key, toy in TOYS.items():
            run, known = self.host.load(key) or Run(toy), unbroken(toy)
            assert run.rounds >= self.saved[key]
            self.saved[key] = run.rounds
            while len(known) <= run.rounds:
                known.append(advanced(known[-1]))
            assert marks(run) == marks(known[run.rounds])


@pytest.mark.long
def test_nothing_is_lost_and_everyones_run_advances(hurried, monkeypatch):
    monkeypatch.setattr(job, "UNWATCHED_SECONDS", 1e6)
    monkeypatch.setattr(worker_threads, "TURN_SECONDS", 0.002)
    run_state_machine_as_test(Server, settings=settings(max_examples=30, stateful_step_count=25))
