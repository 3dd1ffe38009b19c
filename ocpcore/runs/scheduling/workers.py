"""Where slices of chunks are done: on threads here, or on a Dask cluster."""

import contextlib
import math
import os
from collections.abc import Callable
from pathlib import Path

from ocpcore.parameters import WORKERS
from ocpcore.runs.round import Batch, Piece, perform_slice
from ocpcore.runs.run import Run

# Short beside a default run's round, which may have to wait for one.
SLICE_SECONDS = 0.03


def available_cores(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """The cores that this process may use, within its container's CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        with contextlib.suppress(OSError, ValueError):
            quota, period = map(int, " ".join((cgroup / name).read_text("ascii") for name in names).split())
            if quota > 0:
                return max(1, min(cores, math.floor(quota / period)))
    return cores


class Workers:
    """This machine's cores. `capacity` threads may `perform` at once; while it is zero, `obstacle` says why."""

    remote = False

    def __init__(self, count: int | str | None = None) -> None:
        self.capacity: int = available_cores() if count is None else WORKERS.parse(count)
        self.obstacle = ""

    def batch_size(self, run: Run) -> int:
        """How many of a run's walkers to `perform` in one go."""
        return 1

    def perform(self, batch: Batch, wanted: Callable[[], bool]) -> list[Piece]:
        """The pieces a slice later. They may come back as they were, once they are no longer `wanted`."""
        return [perform_slice(task, piece, SLICE_SECONDS) for task, piece in batch]

    def close(self) -> None:
        pass
