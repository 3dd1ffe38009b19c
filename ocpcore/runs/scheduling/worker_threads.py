"""The threads that advance a server's runs and calculations, a slice at a time."""

import contextlib
import logging
import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from ocpcore.runs.round import Batch, Piece, Round
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling.calculation import Calculation
from ocpcore.runs.scheduling.cluster import ClusterLost
from ocpcore.runs.scheduling.fair_share import FairShare
from ocpcore.runs.scheduling.job import Aim, Job
from ocpcore.runs.scheduling.page_priority import PagePriority
from ocpcore.runs.scheduling.workers import SLICE_SECONDS, Workers
from ocpcore.simulation.base import Simulation

# One visitor's runs follow each other after this much work, so that their tables stay in the CPU's cache.
TURN_SECONDS = 0.2
# Calculations share one worker, so long ones fall behind the runs, and would never lose their head start.
SHORT_CALCULATION_SECONDS = 1.0
_LAST_SLICE_SECONDS = 1.0

_log = logging.getLogger(__name__)


@dataclass
class _Turn:
    """A job's place among its visitor's. Until it is `warm` its tables are being made, which takes one thread."""

    last: float = 0.0
    spent: float = 0.0
    warm: bool = False


def _yield_to_pages() -> None:
    if sys.platform == "linux":  # elsewhere a priority belongs to the whole process
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


class WorkerThreads:
    """`changed` guards `jobs` and `calculations`. `ended` is called when a job has lost its last request."""

    def __init__(
        self,
        workers: Workers,
        jobs: Iterable[Job],
        calculations: Mapping[str, Calculation],
        changed: threading.Condition,
        ended: Callable[[], None],
    ) -> None:
        self.compiled: set[str] = set()
        self.page_priority = PagePriority()
        self._workers, self._jobs, self._changed, self._ended = workers, jobs, changed, ended
        self._calculations, self._calculating = calculations, False
        self._shares = FairShare()
        self._turns: WeakKeyDictionary[Job | Calculation, _Turn] = WeakKeyDictionary()
        self._threads: list[threading.Thread] = []
        self._compiling: set[str] = set()
        self._at_work, self._closing = 0, False

    def wake(self) -> None:
        """Look for work, with as many threads as there are workers by now."""
        with self._changed:
            # Calculations stay on this machine, so beside a cluster they have a thread more.
            while len(self._threads) < self._workers.capacity + self._workers.remote and not self._closing:
                self._threads.append(threading.Thread(target=self._serve, name="sampler", daemon=True))
                self._threads[-1].start()
            self._changed.notify()

    def compile(self, kind: type[Simulation]) -> None:
        """Runs of this kind get no worker before, which could do nothing but wait for the compiler."""
        try:
            if not (self._workers.remote or self._closing):
                kind.compile()
        except Exception:  # its runs will meet the fault again, and say so
            _log.exception("The kernels did not compile")
        self.compiled.add(kind.kind)
        self.wake()

    def close(self) -> None:
        with self._changed:
            self._closing = True
            self._changed.notify_all()
        give_up = time.monotonic() + _LAST_SLICE_SECONDS
        for thread in self._threads:
            thread.join(max(give_up - time.monotonic(), 0))

    def _ready(self, job: Job) -> bool:
        under_way, kind = job.autosave.round, type(job.autosave.run.simulation)
        if kind.kind not in self.compiled:
            if kind.kind not in self._compiling:
                self._compiling.add(kind.kind)
                threading.Thread(target=self.compile, args=[kind], name="compiler", daemon=True).start()
            return False
        if job.failure or job.autosave.waiting:
            return False
        if under_way.opened and self._turns.setdefault(job, _Turn()).warm:
            return under_way.free > 0
        return not job.at_work

    def _due_calculations(self) -> list[tuple[str, Calculation]]:
        """One holds the interpreter's lock, which slows every other thread.

        So it works beside no other calculation, nor beside a run whose visitor has had less, even on an idle core.
        """
        if self._calculating or not self._calculations:
            return []
        served = (name for job in self._jobs if job.at_work and not self._workers.remote for name in job.requests)
        least = min(map(self._shares.had, served), default=math.inf)
        return [
            (name, one) for name, one in self._calculations.items() if one.going and self._shares.had(name) <= least
        ]

    def _next(self) -> tuple[str, Job | Calculation] | None:
        wishes: list[tuple[str, Job | Calculation]] = []
        if self._at_work < self._workers.capacity:
            ready = (job for job in self._jobs if job.requests and self._ready(job))
            wishes += [(visitor, job) for job in ready for visitor in job.requests]
        wishes += self._due_calculations()
        if not wishes:
            return None
        visitor = min((visitor for visitor, _ in wishes), key=self._shares.had)
        self._shares.grant(visitor)
        own = (job for name, job in wishes if name == visitor)
        return visitor, min(own, key=lambda job: self._turns.setdefault(job, _Turn()).last)

    def _serve(self) -> None:
        _yield_to_pages()
        earned = 0.0
        while True:
            if not self._workers.remote:
                earned = self.page_priority.give(earned)
            with self._changed:
                while not (self._closing or (chosen := self._next())):
                    self._changed.wait()
                if self._closing or not chosen:
                    return
                visitor, job = chosen
                if isinstance(job, Calculation):
                    self._calculate(visitor, job)
                    continue
                under_way = job.autosave.round
                batch = under_way.take(self._workers.batch_size(under_way.run))
                job.at_work, self._at_work = job.at_work + 1, self._at_work + 1
                self._changed.notify()  # there may be work for one more
            started, rounds = time.perf_counter(), job.autosave.run.rounds
            try:
                if batch:
                    self._sample(job, under_way, batch)
                elif not under_way.opened:
                    self._open(job, under_way)
            except ClusterLost:
                time.sleep(0.1)  # until the cluster has noticed too
            except Exception as error:  # a thread must outlive any one run
                with self._changed:
                    job.fail(error)
            earned += time.perf_counter() - started
            with self._changed:
                job.at_work, self._at_work = job.at_work - 1, self._at_work - 1
                self._account(visitor, job, time.perf_counter() - started, rounds == 0 < job.autosave.run.rounds)
                if not job.requests:
                    self._ended()

    def _calculate(self, visitor: str, calculation: Calculation) -> None:
        """Called with the lock, which it lets go of for the slice."""
        self._calculating, started = True, time.perf_counter()
        self._changed.notify()  # there may be work for one more
        self._changed.release()
        try:
            calculation.advance(SLICE_SECONDS)
        finally:
            self._changed.acquire()
        self._calculating, seconds = False, time.perf_counter() - started
        calculation.seconds += seconds
        self._account(visitor, calculation, seconds, False)
        if calculation.seconds > SHORT_CALCULATION_SECONDS:
            self._shares.end_head_start(visitor)

    def _account(self, visitor: str, job: Job | Calculation, seconds: float, first_points: bool) -> None:
        """Only the visitor whose turn it was pays. If all of a run's did, their other runs would never have one."""
        self._shares.charge(visitor, seconds)
        turn = self._turns.setdefault(job, _Turn())
        turn.spent += min(seconds, SLICE_SECONDS)
        if turn.spent >= TURN_SECONDS or first_points:
            turn.last, turn.spent = time.perf_counter(), 0.0

    def _sample(self, job: Job, under_way: Round, batch: Batch) -> None:
        started, before = time.perf_counter(), [piece for _, piece in batch]
        try:
            after = self._workers.perform(batch, lambda: bool(job.requests) and not self._closing)
        except Exception as error:
            # After a fault of their own the walkers start their chunks again, as it may lie in what they carried.
            lost = isinstance(error, ClusterLost)
            under_way.put(batch, [piece if lost and not piece.chunk else Piece() for piece in before])
            raise
        complete = under_way.put(batch, after)
        with self._changed:
            self._turns.setdefault(job, _Turn()).warm = True
            job.charge(started, sum(new.seconds - old.seconds for old, new in zip(before, after, strict=True)))
        if complete:
            self._conclude(job, under_way)

    def _conclude(self, job: Job, past: Round) -> None:
        """A round whose result fails is not shown, but the next try goes on from it, to one that may not fail."""
        following, sound = Round(past.run), False
        try:
            following = Round(past.finished())
            self._reached(job, following.run)
            sound = True
        finally:
            current = job.autosave.advance(past, following, sound)
        if current:
            with self._changed:
                job.succeed()
            self._open(job, following)

    def _reached(self, job: Job, run: Run) -> set[Aim]:
        with self._changed:
            aims = {request.aim for request in job.requests.values()} or {(1.0, run.simulation.system)}
        return {aim for aim in aims if job.result(run, aim).converged}

    def _open(self, job: Job, under_way: Round) -> None:
        """End the requests that the run has met, and begin its next round for the rest."""
        reached = self._reached(job, under_way.run) if under_way.run is job.autosave.run else set()
        with self._changed:
            if under_way is not job.autosave.round:
                return
            for visitor in [visitor for visitor, request in job.requests.items() if request.aim in reached]:
                job.end(visitor)
            if not job.requests:
                return
        under_way.open()
