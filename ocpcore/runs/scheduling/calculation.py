"""Long work in Python, such as a fit, done in the slices that the workers give it.

An optimiser cannot return half-way and go on later. So the work has a thread of its own, which runs only while a
worker waits for it in `advance`, and hands that worker back when it calls `pause`.
"""

import logging
import threading
import time
from collections.abc import Callable

from ocpcore.errors import InputError
from ocpcore.runs.scheduling import job
from ocpcore.runs.scheduling.job import Tab
from ocpcore.runs.scheduling.page_priority import MOST_SECONDS, PagePriority

Pause = Callable[[], None]

_log = logging.getLogger(__name__)


class _Stopped(BaseException):
    """Ends the work, past any handler of its own."""


class Calculation:
    """`work` is given a function to call every few milliseconds. `problem` says why it failed, if it has.

    `seconds` is how long it has had a worker.
    """

    def __init__(self, work: Callable[[Pause], object], page_priority: PagePriority) -> None:
        self._tabs: set[Tab] = set()
        self._seen = time.monotonic()
        self.problem, self.seconds = "", 0.0
        self.stopped = self.ended = False
        self._page_priority, self._earned = page_priority, MOST_SECONDS
        self._granted, self._returned = threading.Semaphore(0), threading.Semaphore(0)
        self._resumed = self._deadline = 0.0
        # Not at the samplers' low priority: while it waited for a core, it would hold the interpreter's lock.
        threading.Thread(target=self._perform, args=[work], name="calculation", daemon=True).start()

    @property
    def going(self) -> bool:
        return not (self.stopped or self.ended)

    def advance(self, seconds: float) -> None:
        """Let it work for about so long, and as far as its next pause at least."""
        self._deadline = time.perf_counter() + seconds
        self._granted.release()
        self._returned.acquire()

    def stop(self) -> None:
        """It needs no worker to end."""
        self.stopped = True
        self._granted.release()

    def watch(self, tab: Tab | None) -> None:
        """Someone waits for it, and goes on waiting while this `tab` is open."""
        self._seen = time.monotonic()
        if tab and tab not in self._tabs:
            self._tabs = {tab, *(other for other in self._tabs if other())}

    def stop_if_unwatched(self) -> None:
        if any(is_open() for is_open in self._tabs):
            self._seen = time.monotonic()
        elif time.monotonic() - self._seen > job.UNWATCHED_SECONDS:
            self.stop()

    def _perform(self, work: Callable[[Pause], object]) -> None:
        try:
            self._wait_for_worker()
            work(self._pause)
        except _Stopped:
            pass
        except InputError as error:
            self.problem = error.reason
        except Exception:
            _log.exception("A calculation failed")
            self.problem = "It failed, and the cause is in the server's log."
        finally:
            self.ended = True
            self._returned.release()

    def _pause(self) -> None:
        self._earned = self._page_priority.give(self._earned + time.perf_counter() - self._resumed)
        self._resumed = time.perf_counter()
        if self.stopped:
            raise _Stopped
        if self._resumed >= self._deadline:
            self._returned.release()
            self._wait_for_worker()

    def _wait_for_worker(self) -> None:
        self._granted.acquire()
        self._resumed = time.perf_counter()
        if self.stopped:
            raise _Stopped
