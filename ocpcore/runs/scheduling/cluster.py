"""Workers on a Dask cluster, whose scheduler and workers may come and go."""

import contextlib
import math
import threading
import time
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

from ocpcore.errors import InputError, quoted
from ocpcore.runs.round import Batch, Piece, perform_slice
from ocpcore.runs.run import Run, Task
from ocpcore.runs.scheduling.workers import Workers
from ocpcore.version import __version__

# Longer than on threads, since each slice takes its walker there and back.
SLICE_SECONDS = 0.4
LOOK_EVERY = 0.5  # seconds
ANSWER_SECONDS = 5.0
_MOST_AT_ONCE = 256
_INSTALL = f"Install OCP Explorer {__version__} wherever the scheduler and its workers run."


class ClusterLost(InputError):
    """The slice was not done. It gives the same numbers whenever it is."""

    def __init__(self) -> None:
        super().__init__("The cluster was lost in mid-run. What was sampled is kept.", "scheduler")


def _edition(task: Task) -> str:
    return f"{__version__} with sampler revision {task.simulation.revision}"


def _perform_remotely(edition: str, batch: Batch) -> list[Piece]:
    if edition != (own := _edition(batch[0][0])):
        raise InputError(f"A worker runs OCP Explorer {own}, and this is {edition}.", "scheduler")
    pieces: list[Piece] = []
    end = time.perf_counter() + SLICE_SECONDS
    for task, piece in batch:
        left = end - time.perf_counter()
        pieces.append(perform_slice(task, piece, left) if left > 0 or not pieces else piece)
    return pieces


class Cluster(Workers):
    """It keeps looking for the scheduler and counting its workers, until it is closed."""

    remote = True

    def __init__(self, address: str, count: int | str | None = None) -> None:
        super().__init__(count)  # not used, but a bad one is still refused
        try:
            from distributed.comm import get_address_host_port
        except ImportError:
            raise InputError("Dask is not installed; install the extra named cluster.", "scheduler") from None
        try:
            get_address_host_port(address)
        except (ValueError, NotImplementedError):
            raise InputError(
                f"No Dask scheduler answers at {quoted(address)}; give an address such as tcp://127.0.0.1:8786.",
                "scheduler",
            ) from None
        self._address, self._closed = address, threading.Event()
        self._client: Any = None
        self._look()
        threading.Thread(target=self._keep_looking, name="cluster", daemon=True).start()

    @property
    def connected(self) -> bool:
        return self._client is not None

    def _look(self) -> None:
        from distributed import Client

        try:
            self._client = self._client or Client(self._address, timeout=ANSWER_SECONDS, set_as_default=False)
            if self._client.status != "running":
                raise OSError
            threads = sum(self._client.nthreads().values())
        except Exception:  # Dask has many words for a scheduler that has gone
            self.capacity, self.obstacle = 0, f"No Dask scheduler answers at {quoted(self._address)}."
            self._disconnect()
        else:
            # Two slices for each thread, so that one is on its way while the other is being done.
            self.capacity = min(2 * threads, _MOST_AT_ONCE)
            self.obstacle = "" if threads else f"The Dask cluster at {quoted(self._address)} has no workers."

    def _keep_looking(self) -> None:
        while not self._closed.wait(LOOK_EVERY):
            self._look()
        self._disconnect()

    def _disconnect(self) -> None:
        client, self._client = self._client, None
        if client:
            with contextlib.suppress(Exception):
                client.close(timeout=1)

    def batch_size(self, run: Run) -> int:
        """Dask takes longer to pass a task on than a small chunk takes, so a thread gets its share at once."""
        walkers = run.simulation.walkers
        fitting = SLICE_SECONDS * run.rounds * walkers / max(run.cpu_seconds, 1e-6)
        return max(1, min(math.ceil(2 * walkers / max(self.capacity, 2)), int(fitting)))

    def perform(self, batch: Batch, wanted: Callable[[], bool]) -> list[Piece]:
        """Dask does a lost worker's slices again elsewhere."""
        from distributed import KilledWorker

        client = self._client
        if not client:
            raise ClusterLost
        try:
            work = partial(_perform_remotely, _edition(batch[0][0]), batch)
            future = client.submit(work, key=f"slice-{uuid.uuid4().hex}")
            while wanted():
                with contextlib.suppress(TimeoutError):
                    done: list[Piece] = future.result(timeout=LOOK_EVERY)
                    return done
                if client is not self._client or client.status != "running":
                    raise ClusterLost
        except KilledWorker as error:
            raise InputError(
                f"Several Dask workers died on this run. They may lack memory or the package. {_INSTALL}",
                "scheduler",
            ) from error
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or client.status != "running":
                raise ClusterLost from error
            if isinstance(error, ImportError) or "deserializ" in str(error):  # Dask has no class for the second
                raise InputError(f"The cluster cannot load this run. {_INSTALL}", "scheduler") from error
            raise
        return [piece for _, piece in batch]  # Dask drops the task along with its future

    def close(self) -> None:
        self._closed.set()
        self._disconnect()
