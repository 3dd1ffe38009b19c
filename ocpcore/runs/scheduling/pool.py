"""A server's runs: shared between visitors, advanced in fair turns, and saved as they go."""

import logging
import threading
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from ocpcore import limits
from ocpcore.errors import InputError
from ocpcore.parameters import PRECISION, SEED
from ocpcore.runs.run import Result, Run
from ocpcore.runs.scheduling.workers import Abandoned, Workers
from ocpcore.runs.storage import archive
from ocpcore.runs.storage.keeper import Keeper
from ocpcore.runs.storage.store import Store, StoreError
from ocpcore.simulation.base import Simulation

UNWATCHED_SECONDS = 20.0
IDLE_RUNS_IN_MEMORY = 40

_log = logging.getLogger(__name__)


@dataclass
class _Request:
    """What one visitor wants of a run."""

    precision: float
    area_ratio: float
    standing: bool
    seen: float = field(default_factory=time.monotonic)
    seconds: float = 0.0
    since: float = field(default_factory=time.monotonic)
    cpu_seconds: float = 0.0
    pace: float = 0.0


@dataclass
class _Job:
    keeper: Keeper
    requests: dict[str, _Request] = field(default_factory=dict)
    owners: set[str] = field(default_factory=set)
    busy: bool = False
    turn: float = 0.0
    problem: str = ""
    results: tuple[int, dict[tuple[float, float], Result]] = field(default_factory=lambda: (0, {}))

    def result(self, precision: float, area_ratio: float) -> Result:
        """Computed once a round, however many visitors look."""
        run = self.keeper.run
        rounds, known = self.results
        if rounds != run.rounds or len(known) > 8:
            _, known = self.results = run.rounds, {}
        if (precision, area_ratio) not in known:
            known[precision, area_ratio] = run.result(precision, area_ratio)
        return known[precision, area_ratio]


@dataclass(frozen=True)
class Status:
    """A run as one visitor sees it. `place` counts the runs of others whose turn comes first.

    `pace` is the CPU seconds that the run has had for each second since this visitor asked for it.
    """

    run: Run
    result: Result
    going: bool
    others: int
    place: int
    problem: str
    pace: float


class Pool:
    """Runs take turns, a round at a time. The visitor who has had the least time goes next."""

    def __init__(self, store: Store, workers: int | str | None = None, scheduler: str | None = None) -> None:
        self.store = store
        self.compiled: set[str] = set()
        self._workers = Workers(workers, scheduler, polite=True)
        self._jobs: dict[str, _Job] = {}
        self._used: defaultdict[str, float] = defaultdict(float)
        self._changed = threading.Condition()
        self._closing = False
        # With a second lane, no worker idles while a round waits for its last chunk.
        lanes = 8 if scheduler else 2
        self._lanes = [threading.Thread(target=self._serve, name="lane", daemon=True) for _ in range(lanes)]
        for lane in self._lanes:
            lane.start()

    def warm_up(self) -> None:
        """Take up the runs that were asked to go on, and compile the kernels. It may take many seconds."""
        with suppress(StoreError):
            for key, visitor, request in self.store.standing_requests():
                with suppress(InputError):  # the host may have lowered a limit
                    simulation = archive.rebuild(request)
                    self.start(visitor, simulation, request["seed"], request["precision"], True)
                    if key != Run(simulation, request["seed"]).key:  # it has passed to the present sampler's run
                        self.store.claim(key, visitor)
        for name, kind in archive.KINDS.items():
            if not (self._workers.remote or self._closing):
                kind.compile()
            self.compiled.add(name)

    def start(
        self, visitor: str, simulation: Simulation, seed: int, precision: float, standing: bool = False
    ) -> None:
        """Ask for a run. A `standing` request goes on unwatched, and after a restart."""
        request = _Request(PRECISION.parse(precision), simulation.system.area_ratio, standing)
        run = Run(simulation, SEED.parse(seed))
        job = self._job(run)
        job.keeper.check_room()
        finished = job.result(request.precision, request.area_ratio).converged
        with self._changed:
            job = self._jobs.setdefault(run.key, job)
            if not finished:
                limits.RUNS_PER_VISITOR.check(len(self.going(visitor) | {run.key}), None, "Another run")
                active = {name for other in self._jobs.values() for name in other.requests}
                if visitor not in active:  # an absence earns no credit, and an old debt is forgiven
                    self._used = defaultdict(float, {name: self._used[name] for name in active})
                    self._used[visitor] = min(self._used.values(), default=0.0)
                job.requests[visitor], job.problem = request, ""
            job.owners.add(visitor)
            self._changed.notify_all()
        note = archive.describe(simulation) | {"seed": run.seed, "precision": request.precision}
        self._claim(job, visitor, note if standing and not finished else None)

    def stop(self, visitor: str, key: str, even_standing: bool = True) -> None:
        """Withdraw one visitor's request. The run goes on while anyone else wants it."""
        with self._changed:
            job = self._jobs.get(key)
            request = job.requests.get(visitor) if job else None
            if not (job and request) or (request.standing and not even_standing):
                return
            del job.requests[visitor]
            busy, owners = job.busy, tuple(job.owners)
        if request.standing:
            self._claim(job, visitor, None)
        if not busy:  # else its lane saves it
            job.keeper.save(*owners, now=True)

    def watch(self, visitor: str, simulation: Simulation, seed: int, precision: float) -> Status:
        """The run as it stands, from memory or the store. Watching keeps the visitor's request alive."""
        area_ratio, job = simulation.system.area_ratio, self._job(Run(simulation, seed))
        with self._changed:
            request, place = job.requests.get(visitor), 0
            if request:
                request.seen, request.area_ratio, request.precision = time.monotonic(), area_ratio, precision
                if not job.busy:
                    ahead = [
                        other for other in self._queue(True) if other.busy or self._rank(other) < self._rank(job)
                    ]
                    place = sum(visitor not in other.requests for other in ahead)
            others = len(job.requests) - bool(request)
        result = job.result(precision, area_ratio)
        problem, pace = job.problem or job.keeper.trouble, request.pace if request else 0.0
        return Status(job.keeper.run, result, bool(request), others, place, problem, pace)

    @property
    def visitors(self) -> int:
        """How many visitors have a run going."""
        with self._changed:
            return len({visitor for job in self._jobs.values() for visitor in job.requests})

    def going(self, visitor: str) -> set[str]:
        """The keys of the runs that this visitor has going."""
        with self._changed:
            return {key for key, job in self._jobs.items() if visitor in job.requests}

    def delete(self, visitor: str, key: str) -> bool:
        """Give up a visitor's claim to a run. True if it is gone, because nobody else had one."""
        self.stop(visitor, key)
        gone = self.store.delete(key, visitor)
        with self._changed:
            if key in self._jobs:
                self._jobs[key].owners.discard(visitor)
                if gone and not self._jobs[key].requests:
                    del self._jobs[key]
        return gone

    def close(self) -> None:
        """Stop between rounds and save everything. Standing requests stay in the store."""
        with self._changed:
            self._closing = True
            self._changed.notify_all()
        for lane in self._lanes:
            lane.join()
        for job in list(self._jobs.values()):
            job.keeper.save(*job.owners, now=True)
        self._workers.close()

    def _claim(self, job: _Job, visitor: str, standing: dict[str, object] | None) -> None:
        if not job.keeper.trouble:
            with suppress(StoreError):  # the next save will say so
                self.store.claim(job.keeper.run.key, visitor, standing)

    def _job(self, run: Run) -> _Job:
        with self._changed:
            job = self._jobs.pop(run.key, None)
            if job:
                self._jobs[run.key] = job  # the most recently used are last
                return job
        job = _Job(Keeper(run, self.store))
        if not job.keeper.run.rounds:
            return job
        with self._changed:
            self._forget_idle()
            return self._jobs.setdefault(run.key, job)

    def _forget_idle(self) -> None:
        idle = [key for key, job in self._jobs.items() if not (job.requests or job.busy)]
        for key in idle[:-IDLE_RUNS_IN_MEMORY]:
            del self._jobs[key]

    def _rank(self, job: _Job) -> tuple[float, float]:
        return min(self._used[visitor] for visitor in job.requests), job.turn

    def _queue(self, with_busy: bool = False) -> list[_Job]:
        return [job for job in self._jobs.values() if job.requests and (with_busy or not job.busy)]

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._closing or self._queue())
                if self._closing:
                    return
                job = min(self._queue(), key=self._rank)
                job.busy = True
            try:
                self._take_turn(job)
            except Exception as error:  # a lane must outlive any one run
                _log.exception("A run failed")
                job.problem = (
                    f"The run stopped. {error if isinstance(error, InputError) else 'See the server log.'}"
                )
                for visitor in list(job.requests):
                    self.stop(visitor, job.keeper.run.key)
            with self._changed:
                job.busy, job.turn, owners = False, time.monotonic(), tuple(job.owners)
                self._forget_idle()
                self._changed.notify_all()
            if owners:
                job.keeper.save(*owners, now=not job.requests)

    def _take_turn(self, job: _Job) -> None:
        started, keeper, before = time.monotonic(), job.keeper, job.keeper.run.cpu_seconds
        with suppress(Abandoned):
            performer = partial(self._workers.perform, wanted=lambda: bool(job.requests) and not self._closing)
            keeper.run = keeper.run.advanced(performer)
        now = time.monotonic()
        with self._changed:
            requests = dict(job.requests)
            for visitor, request in requests.items():
                self._used[visitor] += (now - started) / len(requests)
                request.seconds += now - started
                if not request.cpu_seconds:  # its first round may have waited for the compiler
                    request.since = max(request.since, now - (keeper.run.cpu_seconds - before))
                request.cpu_seconds += keeper.run.cpu_seconds - before
                request.pace = request.cpu_seconds / max(now - request.since, 1e-3)
        for visitor, request in requests.items():
            late = request.seconds > limits.SECONDS.value
            if late:
                job.problem = (
                    f"The run reached this server's limit of {limits.SECONDS.value:g} s (OCP_MAX_SECONDS)."
                )
            unwatched = not request.standing and now - request.seen > UNWATCHED_SECONDS
            if late or unwatched or job.result(request.precision, request.area_ratio).converged:
                self.stop(visitor, keeper.run.key)
