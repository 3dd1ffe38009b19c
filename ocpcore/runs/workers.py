"""Where chunks run: on threads here, or on a Dask cluster."""

import contextlib
import math
import os
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, wait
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


def _perform_remotely(version: str, task: Task) -> tuple[Chunk, float]:
    if version != __version__:
        raise InputError(f"A worker runs OCP Explorer {__version__}, and this is {version}.", "scheduler")
    return perform(task)


class Workers:
    """A bounded pool. `polite` threads give way to the rest of the process."""

    def __init__(self, count: int | str | None = None, scheduler: str | None = None, polite: bool = False) -> None:
        self.count = available_cores() if count is None else WORKERS.parse(count)
        self._client = _connect(scheduler) if scheduler else None
        self._executor: Executor = (
            self._client.get_executor(pure=False)
            if self._client
            else ThreadPoolExecutor(self.count, "sampler", _yield_to_pages if polite else None)
        )

    @property
    def remote(self) -> bool:
        return self._client is not None

    def perform(self, tasks: Sequence[Task], wanted: Callable[[], bool]) -> list[tuple[Chunk, float]]:
        work = (_perform_remotely, __version__) if self.remote else (perform,)
        futures = [self._executor.submit(*work, task) for task in tasks]
        try:
            while wait(futures, timeout=0.1).not_done:
                if not wanted():
                    raise Abandoned
                self._check_cluster()
            if any(future.cancelled() for future in futures):
                raise InputError("The cluster has dropped this run. What was sampled is kept.", "scheduler")
            return [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()

    def _check_cluster(self) -> None:
        if self._client and self._client.status != "running":
            raise InputError("The connection to the Dask scheduler is lost. What was sampled is kept.", "scheduler")

    def close(self) -> None:
        self._executor.shutdown(wait=False)
        if self._client:
            self._client.close()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("Dask is not installed; install the extra named cluster.", "scheduler") from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise InputError(
            f"No Dask scheduler answers at {quoted(address)}; give an address such as tcp://127.0.0.1:8786.",
            "scheduler",
        ) from None
