"""Where chunks run: on threads here, or on a Dask cluster."""

import contextlib
import math
import os
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path
from typing import Any

from ocpcore.errors import InputError, quoted
from ocpcore.parameters import WORKERS
from ocpcore.runs.run import Task, perform
from ocpcore.simulation.base import Chunk
from ocpcore.version import __version__


class Abandoned(Exception):
    """A round was no longer wanted. The run is as it was before that round."""


def available_cores(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """The cores that this process may use, within its container's CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        with contextlib.suppress(OSError, ValueError):
            quota, period = map(int, " ".join((cgroup / name).read_text() for name in names).split())
            if quota > 0:
                return max(1, min(cores, math.floor(quota / period)))
    return cores


def _yield_to_pages() -> None:
    if sys.platform == "linux":  # elsewhere a priority belongs to the whole process
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


def _edition(task: Task) -> str:
    return f"{__version__} with sampler revision {task.simulation.revision}"


def _perform_remotely(edition: str, task: Task) -> tuple[Chunk, float]:
    if edition != _edition(task):
        raise InputError(f"A worker runs OCP Explorer {_edition(task)}, and this is {edition}.", "scheduler")
    return perform(task)


class Workers:
    """A bounded pool. `polite` threads give way to the rest of the process."""

    def __init__(self, count: int | str | None = None, scheduler: str | None = None, polite: bool = False) -> None:
        self.count = available_cores() if count is None else WORKERS.parse(count)
        self._scheduler, self._connecting = scheduler, threading.Lock()
        self._client = _connect(scheduler) if scheduler else None
        self._threads = ThreadPoolExecutor(self.count, "sampler", _yield_to_pages if polite else None)

    @property
    def remote(self) -> bool:
        return self._client is not None

    def perform(self, tasks: Sequence[Task], wanted: Callable[[], bool]) -> list[tuple[Chunk, float]]:
        if self._scheduler:
            return self._on_cluster(self._scheduler, tasks, wanted)
        futures = [self._threads.submit(perform, task) for task in tasks]
        try:
            while wait(futures, timeout=0.1).not_done:
                if not wanted():
                    raise Abandoned
            return [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()

    def _on_cluster(
        self, address: str, tasks: Sequence[Task], wanted: Callable[[], bool]
    ) -> list[tuple[Chunk, float]]:
        """Dask does a lost worker's chunks again elsewhere, and they give the same numbers there."""
        from distributed import KilledWorker
        from distributed import wait as wait_on_cluster

        with self._connecting:
            if not self._client or self._client.status != "running":  # the scheduler may have been restarted
                self._client = _connect(address)
            client = self._client
        try:
            futures = client.map(partial(_perform_remotely, _edition(tasks[0])), tasks, pure=False, key="chunk")
            while wanted():
                with contextlib.suppress(TimeoutError), client.as_current():
                    wait_on_cluster(futures, timeout=0.2)
                    return list(client.gather(futures))
                if client.status != "running":
                    raise CancelledError
        except (CancelledError, KilledWorker, OSError) as error:
            raise InputError("The cluster was lost in mid-run. What was sampled is kept.", "scheduler") from error
        raise Abandoned

    def close(self) -> None:
        self._threads.shutdown(wait=False)
        if self._client:
            self._client.close()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("Dask is not installed; install the extra named cluster.", "scheduler") from None
    try:
        return Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise InputError(
            f"No Dask scheduler answers at {quoted(address)}; give an address such as tcp://127.0.0.1:8786.",
            "scheduler",
        ) from None
