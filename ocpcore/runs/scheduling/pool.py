"""A server's runs: shared between visitors, advanced in fair turns, and saved as they go.

Each visitor may also have one calculation, which takes its turns among their runs.
"""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass

from ocpcore import limits
from ocpcore.parameters import PRECISION, SEED
from ocpcore.runs.run import Result, Run
from ocpcore.runs.scheduling.calculation import Calculation, Pause
from ocpcore.runs.scheduling.cluster import Cluster
from ocpcore.runs.scheduling.job import Job, RunRequest, Tab
from ocpcore.runs.scheduling.worker_threads import WorkerThreads
from ocpcore.runs.scheduling.workers import Workers
from ocpcore.runs.storage import archive
from ocpcore.runs.storage import autosave as autosaving
from ocpcore.runs.storage.autosave import Autosave
from ocpcore.runs.storage.store import Entry, Store, StoreBusy, StoreError
from ocpcore.simulation.base import Row, Simulation
from ocpcore.system import System

IDLE_RUNS_IN_MEMORY = 40
TICK_SECONDS = 0.25
_REST_SECONDS = 5.0
LOCKED = "The run store is locked by another program, and may hold more of this run."

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Status:
    """A run as one visitor sees it. While it is `going` for them, `precision` is that of their request.

    `others` want this run too, and `rivals` want the workers for other runs. `waiting` says why nothing is being
    sampled. `pace` is the CPU seconds that the run has had for each second since this visitor's request began.
    `round_seconds` have gone into the round under way, of which the share `round_done` is done.
    """

    run: Run
    result: Result
    precision: float
    going: bool
    standing: bool
    others: int
    rivals: int
    waiting: str
    problem: str
    pace: float
    round_seconds: float
    round_done: float


class Pool:
    """Takes the visitors' requests. Worker threads sample, and one more thread keeps the store in step."""

    def __init__(self, store: Store, workers: int | str | None = None, scheduler: str | None = None) -> None:
        self.store = store
        self._workers = Cluster(scheduler, workers) if scheduler else Workers(workers)
        self._jobs: dict[str, Job] = {}  # the most recently used are last
        self._calculations: dict[str, Calculation] = {}  # by visitor
        self._changed, self._due = threading.Condition(), threading.Event()
        self._deleting, self._taking_up = threading.Lock(), threading.Lock()
        self._threads = WorkerThreads(
            self._workers, self._jobs.values(), self._calculations, self._changed, self._due.set
        )
        self._closing = self._resuming = False
        self._resting: dict[Callable[[], None], float] = {}
        self._housekeeper = threading.Thread(target=self._keep_house, name="housekeeper", daemon=True)
        self._housekeeper.start()

    @property
    def compiled(self) -> set[str]:
        """The kinds of simulation that can start at once."""
        return self._threads.compiled

    @property
    def obstacle(self) -> str:
        """Why no run can be sampled just now, if none can."""
        return self._workers.obstacle

    def drawing(self) -> AbstractContextManager[None]:
        """Within this a page is being drawn, and the samplers give way to it."""
        return self._threads.page_priority.taken()

    def warm_up(self) -> None:
        """Take up the runs that were asked to go on, and compile the kernels. It may take many seconds."""
        with self._taking_up:
            self._resuming = True
        with suppress(StoreError):  # the housekeeper will try again
            self._resume()
        for kind in archive.KINDS.values():
            self._threads.compile(kind)

    def start(
        self, visitor: str, simulation: Simulation, seed: int, precision: float, standing: bool = False,
        tab: Tab | None = None,
    ) -> None:  # fmt: skip
        """Ask for a run. A `standing` request goes on unwatched, and after a restart."""
        request = RunRequest(PRECISION.parse(precision), simulation.system, standing, {tab} if tab else set())
        job = self._job(Run(simulation, SEED.parse(seed)), afresh=True)
        job.autosave.check_room()
        with self._deleting:
            request.asked = time.time()
            job = self._ask(job, visitor, request, limited=True)
        if request.standing:  # so that it outlives a kill from now on
            job.autosave.save(now=True)

    def stop(self, visitor: str, key: str) -> None:
        """Withdraw one visitor's request. The run goes on while anyone else wants it."""
        with self._changed:
            job = self._jobs.get(key)
            if not (job and (request := job.requests.get(visitor))):
                return
            job.end(visitor)
            if self._resuming:  # the store may hold one that has not been taken up yet
                job.autosave.stand(visitor, None)
        if request.standing:
            job.autosave.save(now=True)
        self._due.set()

    def set_standing(self, visitor: str, key: str, standing: bool) -> None:
        """Say anew whether a visitor's request is to go on unwatched. Its aim stays."""
        with self._changed:
            job = self._jobs.get(key)
            if not (job and visitor in job.requests):
                return
            job.set_standing(visitor, standing)
        job.autosave.save(now=True)

    def leave(self, visitor: str, key: str, tab: Tab | None = None) -> None:
        """A tab no longer shows the run. The request ends, unless it is standing or another tab shows it."""
        with self._changed:
            job = self._jobs.get(key)
            if job and (request := job.requests.get(visitor)):
                request.tabs = {other for other in request.tabs if other != tab and other()}
                if not (request.standing or request.tabs):
                    job.end(visitor)
                    self._due.set()

    def aim(self, visitor: str, key: str, precision: float, system: System) -> None:
        """Change what a request asks for. A standing one stays as it was made."""
        with self._changed:
            job = self._jobs.get(key)
            if not (job and (request := job.requests.get(visitor))) or request.standing:
                return
            request.precision, request.system = precision, system
        if job.safe_result(request.aim)[1].converged:
            self.stop(visitor, key)

    def watch(
        self, visitor: str, simulation: Simulation, seed: int, precision: float, tab: Tab | None = None
    ) -> Status:
        """The run as it stands. Looking keeps a request alive while the `tab` is open, and changes nothing else."""
        job = self._job(Run(simulation, seed))
        with self._changed:
            request, waiting, rivals = job.requests.get(visitor), "", 0
            if request:
                request.seen, precision = time.monotonic(), request.precision
                if tab and tab not in request.tabs:
                    request.tabs = {tab, *(other for other in request.tabs if other())}
                waiting = self.obstacle or job.failure or LOCKED * job.autosave.waiting
                rivals = len(self._visitors() - job.requests.keys())
            others, problem = len(job.requests) - bool(request), "" if request else job.problem
        run, result, fault = job.safe_result((precision, simulation.system))
        trouble, under_way = LOCKED if job.autosave.waiting else job.autosave.trouble, job.autosave.round
        return Status(
            run, result, precision, bool(request), bool(request and request.standing), others, rivals, waiting,
            problem or fault or (trouble if trouble != waiting else ""), request.pace if request else 0.0,
            under_way.seconds, under_way.share_done,
        )  # fmt: skip

    def calculate(self, visitor: str, work: Callable[[Pause], object]) -> Calculation:
        """Start some work in Python, in place of any that this visitor has going. It stops unless it is watched."""
        with self._changed:
            if earlier := self._calculations.get(visitor):
                earlier.stop()
            calculation = self._calculations[visitor] = Calculation(work, self._threads.page_priority)
        self._threads.wake()
        return calculation

    def find(self, key: str) -> Run | None:
        """A run of the present sampler as it stands, from memory or the store. Never a visitor's import."""
        with self._changed:
            job = self._jobs.get(key)
        if not job and (stored := self.store.load(key)) and stored.key == key and not stored.earlier:
            job = self._job(Run(stored.simulation, stored.seed))
        return job.autosave.run if job else None

    def entries(self) -> list[Entry]:
        """The store's listing, with the last rounds of the runs that have just ended."""
        for job in self._all():
            if not (job.requests or job.autosave.trouble):
                job.autosave.save(now=True)
        return self.store.entries()

    @property
    def visitors(self) -> int:
        """How many visitors have a run or a calculation going."""
        with self._changed:
            return len(self._visitors())

    def going(self, visitor: str) -> set[str]:
        """The keys of the runs that this visitor has going."""
        with self._changed:
            return {key for key, job in self._jobs.items() if visitor in job.requests}

    def delete(self, visitor: str, key: str) -> bool:
        """Give up a visitor's claim to a run, and their request. True if it is gone, as nobody else had a claim."""
        with self._deleting:
            job = self._jobs.get(key)
            gone = job.autosave.give_up(visitor) if job else self.store.delete(key, visitor)
            self.stop(visitor, key)
        with suppress(StoreError):  # the housekeeper will see to it
            self._heed_deletions()
        return gone

    def close(self) -> None:
        """Stop between slices and save everything. Standing requests stay in the store."""
        self._closing = True
        self._due.set()
        with self._changed:
            for calculation in self._calculations.values():
                calculation.stop()
        self._threads.close()
        self._housekeeper.join()
        give_up = time.monotonic() + autosaving.PATIENCE
        for job in self._all():
            if time.monotonic() < give_up:
                job.autosave.flush(give_up)
        self._workers.close()

    def _visitors(self) -> set[str]:
        calculating = {visitor for visitor, calculation in self._calculations.items() if calculation.going}
        return calculating | {visitor for job in self._jobs.values() for visitor in job.requests}

    def _all(self) -> list[Job]:
        with self._changed:
            return list(self._jobs.values())

    def _job(self, run: Run, afresh: bool = False) -> Job:
        """From memory or the store. `afresh` asks the store even so, as another program may have changed it."""
        with self._changed:
            if job := self._jobs.pop(run.key, None):
                self._jobs[run.key] = job
        if not job:
            job = Job(Autosave(run, self.store))
            if not (job.autosave.run.rounds or job.autosave.round.seconds or job.autosave.waiting):
                return job  # sliders pass over many settings that nobody runs
        elif afresh and not job.requests:
            job.autosave.load()
        with self._changed:
            job = self._jobs.setdefault(run.key, job)
            job.heed_deletion()
            return job

    def _ask(self, job: Job, visitor: str, request: RunRequest, limited: bool) -> Job:
        key, finished = job.autosave.key, job.safe_result(request.aim)[1].converged
        with self._changed:
            if limited and not finished:
                limits.RUNS_PER_VISITOR.check(len(self.going(visitor) | {key}), None, "Another run")
            job = self._jobs.setdefault(key, job)
            if not finished:
                job.add(visitor, request)
            else:
                job.autosave.claim(visitor)
                if not limited:  # a stored request, which has been met in the meantime
                    job.autosave.stand(visitor, None)
        self._threads.wake()
        return job

    def _resume(self) -> None:
        """Take up the stored standing requests, unless that has been done."""
        with self._taking_up:
            for key, visitor, note in self.store.standing_requests() if self._resuming else ():
                if not self._closing:
                    self._take_up(key, visitor, note)
            self._resuming = False

    def _take_up(self, key: str, visitor: str, note: Row) -> None:
        try:
            run = Run(archive.rebuild(note), SEED.parse(note["seed"]))
            request = RunRequest(PRECISION.parse(note["precision"]), run.simulation.system, True)
        except (ValueError, KeyError, TypeError) as error:  # the host may have lowered a limit
            _log.warning("Run %s was asked to go on, and cannot until this is put right: %s", key, error)
            return
        job = self._job(run)
        with self._deleting:
            job.autosave.save(now=True)
            if (key, visitor, note) not in self.store.standing_requests():  # it has just been withdrawn
                return
            job = self._ask(job, visitor, request, limited=False)
        if key != run.key:  # it passes to the present sampler's run
            job.autosave.save(now=True)
            if not job.autosave.trouble:
                self.store.claim(key, visitor)

    def _keep_house(self) -> None:
        """The workers are woken too, since the store, the cluster or a run that failed may be ready again."""
        chores = self._end_unwatched, self._heed_deletions, self._save, self._forget_idle, self._resume
        while not self._closing:
            self._due.wait(TICK_SECONDS)
            self._due.clear()
            for chore in (*chores, self._threads.wake):
                self._outliving(chore)

    def _outliving(self, chore: Callable[[], None]) -> None:
        try:
            if not self._closing and time.monotonic() >= self._resting.get(chore, 0):
                chore()
        except StoreBusy:
            pass
        except Exception as error:  # each try at a damaged store checks all of it
            self._resting[chore] = time.monotonic() + _REST_SECONDS
            if not isinstance(error, StoreError):  # which each run's autosave reports
                _log.exception("The runs could not be looked after")

    def _end_unwatched(self) -> None:
        with self._changed:
            for job in self._jobs.values():
                job.end_unwatched()
            for visitor, calculation in list(self._calculations.items()):
                if calculation.going:
                    calculation.stop_if_unwatched()
                else:
                    del self._calculations[visitor]

    def _heed_deletions(self) -> None:
        if jobs := self._all():
            deletions = self.store.deletions([job.autosave.key for job in jobs])
            with self._changed:
                for job in jobs:
                    job.autosave.note_deletion(deletions.get(job.autosave.key, 0.0))
                    job.heed_deletion()

    def _save(self) -> None:
        for job in self._all():
            if not self._closing:
                job.autosave.save(now=not (job.requests or job.autosave.trouble))

    def _forget_idle(self) -> None:
        """A run that is not saved stays, unless the store is past helping."""
        with self._changed:
            idle = [job.autosave for job in self._jobs.values() if not (job.requests or job.at_work)]
            for autosave in idle[:-IDLE_RUNS_IN_MEMORY]:
                if not autosave.unsaved or (autosave.trouble and not autosave.locked):
                    del self._jobs[autosave.key]
