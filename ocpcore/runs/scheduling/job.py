"""One run on a server, and what each visitor wants of it."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ocpcore import limits
from ocpcore.errors import InputError
from ocpcore.runs.run import Result, Run, duration
from ocpcore.runs.storage import archive
from ocpcore.runs.storage.autosave import Autosave
from ocpcore.system import System

UNWATCHED_SECONDS = 20.0
# A standing request outlasts a fault: its run is tried again after the first of these, then ever more rarely.
RETRY_SECONDS = 5.0, 600.0

# Says whether a page that shows the run is still open.
Tab = Callable[[], bool]
# A precision, and one of the systems that the run serves.
Aim = tuple[float, System]

_log = logging.getLogger(__name__)


@dataclass
class RunRequest:
    """`seconds` is how long the run has had workers for it, and `cpu_seconds` what they did `since` they began."""

    precision: float
    system: System
    standing: bool
    tabs: set[Tab] = field(default_factory=set)
    asked: float = field(default_factory=time.time)
    seen: float = field(default_factory=time.monotonic)
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    since: float | None = None

    @property
    def aim(self) -> Aim:
        return self.precision, self.system

    @property
    def pace(self) -> float:
        return 0.0 if self.since is None else self.cpu_seconds / max(time.perf_counter() - self.since, 1e-3)


def _cause(error: Exception) -> str:
    return error.reason if isinstance(error, InputError) else "The cause is in the server's log."


class Job:
    """All but `result` and `safe_result` need the pool's lock. `problem` says why requests were cut short."""

    def __init__(self, autosave: Autosave) -> None:
        self.autosave = autosave
        self.requests: dict[str, RunRequest] = {}
        self.problem = ""
        self.at_work = 0  # threads
        self._failure, self._retry_at, self._retry_after = "", 0.0, 0.0
        self._charged = 0.0
        self._results: tuple[Run | None, dict[Aim, Result]] = None, {}
        self._logged: Run | None = None

    def result(self, run: Run, aim: Aim) -> Result:
        """Computed once a round, however many visitors look."""
        of, known = self._results
        if of is not run or len(known) > 64:
            _, known = self._results = run, {}
        if aim not in known:
            known[aim] = run.result(*aim)
        return known[aim]

    def safe_result(self, aim: Aim) -> tuple[Run, Result, str]:
        """The run and its result; or, if that cannot be worked out, an empty one and the reason."""
        run = self.autosave.run
        try:
            return run, self.result(run, aim), ""
        except Exception as error:
            if self._logged is not run:
                self._logged = run
                _log.exception("Run %s has no result", run.key)
            empty = Run(run.simulation, run.seed)
            return empty, empty.result(*aim), f"This run's result cannot be worked out. {_cause(error)}"

    def add(self, visitor: str, request: RunRequest) -> None:
        """A second request takes nothing from a visitor's standing one."""
        if old := self.requests.get(visitor):
            request.tabs |= old.tabs
            if old.standing:
                request.standing, request.precision = True, min(request.precision, old.precision)
        self.requests[visitor], self.problem, self._retry_at = request, "", 0.0
        self.autosave.claim(visitor)
        if request.standing:
            self.set_standing(visitor, True)

    def set_standing(self, visitor: str, standing: bool) -> None:
        request, run = self.requests[visitor], self.autosave.run
        request.standing, request.seen = standing, time.monotonic()
        note = archive.describe(run.simulation.with_system(request.system))
        self.autosave.stand(
            visitor, note | {"seed": run.seed, "precision": request.precision} if standing else None
        )

    def end(self, visitor: str) -> None:
        request = self.requests.pop(visitor, None)
        if request and request.standing:
            self.autosave.stand(visitor, None)

    def end_unwatched(self) -> None:
        now = time.monotonic()
        for visitor, request in list(self.requests.items()):
            if any(is_open() for is_open in request.tabs):
                request.seen = now
            elif not request.standing and now - request.seen > UNWATCHED_SECONDS:
                self.end(visitor)

    def heed_deletion(self) -> None:
        """If the store's copy was deleted, so is this one, with the requests that were made before."""
        if when := self.autosave.deleted:
            before, self.requests = self.requests, {}
            self.autosave.start_anew()
            self._results = None, {}
            for visitor, request in before.items():
                if request.asked > when:
                    self.add(visitor, request)
            self.problem = "The run was deleted, and has stopped." if before and not self.requests else ""

    def charge(self, started: float, cpu_seconds: float) -> None:
        """Count a slice that has just ended. Time in which several workers were at it counts once."""
        now, limit = time.perf_counter(), limits.SECONDS.value
        seconds, self._charged = now - max(started, self._charged), now
        for visitor, request in list(self.requests.items()):
            request.since = request.since or started
            request.seconds += seconds
            request.cpu_seconds += cpu_seconds
            if request.seconds > limit:
                self.problem = f"The run reached this server's limit of {limit:g} s (OCP_MAX_SECONDS)."
                self.end(visitor)

    def fail(self, error: Exception) -> None:
        if self.failure:  # the run's other walkers fail too
            return
        _log.error("Run %s failed", self.autosave.key, exc_info=error)
        self._retry_after = min(max(2 * self._retry_after, RETRY_SECONDS[0]), RETRY_SECONDS[1])
        self._failure, self._retry_at = _cause(error), time.monotonic() + self._retry_after
        for visitor in [visitor for visitor, request in self.requests.items() if not request.standing]:
            self.problem = f"The run stopped. {self._failure}"
            self.end(visitor)

    def succeed(self) -> None:
        self._retry_after = 0.0

    @property
    def failure(self) -> str:
        """Why the run is waiting to be tried again, if it is."""
        left = self._retry_at - time.monotonic()
        return f"The run failed, and will be tried again in {duration(left)}. {self._failure}" if left > 0 else ""
