"""Run simulations to a precision, in the calling thread."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

from ocpcore import limits
from ocpcore.errors import InputError
from ocpcore.parameters import PRECISION, SEED, WORKERS, Number
from ocpcore.runs.round import Round
from ocpcore.runs.run import Result, Run
from ocpcore.runs.scheduling.cluster import Cluster, ClusterLost
from ocpcore.runs.scheduling.workers import Workers
from ocpcore.runs.storage import autosave as autosaving
from ocpcore.runs.storage.autosave import Autosave
from ocpcore.runs.storage.store import HOST, Store
from ocpcore.simulation.base import Simulation

MAX_SECONDS = Number("max_seconds", "Time limit", 60, 1e-3, 1e15, "Stop each run after this long.", unit="seconds")
INTERRUPTED = "The run was interrupted; this is its result so far."
_GRACE = 2.0  # seconds that a round in progress may run past the time limit

Progress = Callable[[int, Result], None]

_log = logging.getLogger(__name__)


def simulate(simulation: Simulation, **options: Any) -> Result:
    """Run one `simulation` and return its `Result`. The `options` and the errors are those of `simulate_all`."""
    return simulate_all([simulation], **options)[0]


def simulate_all(
    simulations: Sequence[Simulation],
    *,
    precision: float = PRECISION.default,
    max_seconds: float | None = None,
    seed: int = int(SEED.default),
    workers: int | None = None,
    scheduler: str | None = None,
    store: Store | None = None,
    progress: Progress | None = None,
) -> list[Result]:
    """Run `simulations`, each a `Lattice` or a `Liquid`, one after another. Returns a `Result` for each.

    A run stops once it has mixed, and its capacitance at zero voltage and nine in ten of its points have the
    relative standard error `precision`. It also stops, with a warning, after `max_seconds` on the clock (by
    default OCP_MAX_SECONDS). On Ctrl-C the results so far are returned, the last of them unfinished.

    The work is done by `workers` threads (by default one for each core), or by the Dask cluster at the address
    `scheduler`. A `seed` gives the same numbers either way. With a `store`, a run goes on from what is stored and
    is saved as it goes. `progress` is called after every round, with the run's index and its result so far.
    Raises `InputError` for a bad option, a scheduler that cannot be reached, or a new run when the store is full.
    """
    precision, seed = PRECISION.parse(precision), SEED.parse(seed)
    seconds = limits.SECONDS.value if max_seconds is None else MAX_SECONDS.parse(max_seconds)
    limits.SECONDS.check(seconds, MAX_SECONDS.name)
    results = []
    with closing(Cluster(scheduler, workers) if scheduler else Workers(workers)) as pool:
        if isinstance(pool, Cluster) and not pool.connected:
            raise InputError(f"{pool.obstacle} Give an address such as tcp://127.0.0.1:8786.", "scheduler")
        for index, simulation in enumerate(simulations):
            autosave = Autosave(Run(simulation, seed), store)
            while autosave.waiting:
                autosave.load()
            autosave.check_room()
            notes = []
            try:
                _sample(
                    autosave, simulation, pool, precision, seconds, partial(progress or (lambda *_: None), index)
                )
            except KeyboardInterrupt:
                notes.append(INTERRUPTED)
            finally:
                autosave.flush(time.monotonic() + autosaving.PATIENCE)
            result = autosave.run.result(precision, simulation.system)
            if not (result.converged or notes):
                notes.append(
                    f"The run reached its time limit before a precision of {precision:g} could be trusted."
                )
                notes += filter(None, [pool.obstacle])
            results.append(replace(result, warnings=[*result.warnings, *notes, *filter(None, [autosave.trouble])]))
            if INTERRUPTED in notes:
                break
    return results


def _sample(
    autosave: Autosave,
    simulation: Simulation,
    pool: Workers,
    precision: float,
    seconds: float,
    progress: Callable[[Result], None],
) -> None:
    def finished() -> bool:
        result = autosave.run.result(precision, simulation.system)
        progress(result)
        return result.converged

    if finished():
        return
    if not pool.remote:
        simulation.compile()
    autosave.claim(HOST)
    deadline = time.monotonic() + seconds
    with ThreadPoolExecutor(int(WORKERS.high), "sampler") as threads:  # it starts only as many as are needed
        while _complete(under_way := autosave.round, autosave, pool, threads, deadline + _GRACE):
            autosave.advance(under_way, Round(under_way.finished()))
            autosave.save()
            if finished() or time.monotonic() >= deadline:
                return


def _complete(
    under_way: Round, autosave: Autosave, pool: Workers, threads: ThreadPoolExecutor, until: float
) -> bool:
    """Do the rest of a round, saving it on the way. False if the time ran out."""
    over, said = threading.Event(), ""

    def work() -> None:
        while not over.is_set() and (batch := under_way.take(pool.batch_size(under_way.run))):
            under_way.put(batch, pool.perform(batch, lambda: not over.is_set()))

    under_way.open()
    going: set[Future[None]] = set()
    try:
        while not under_way.complete:
            if isinstance(pool, Cluster) and not pool.connected:
                raise ClusterLost
            if pool.obstacle not in (said, ""):
                _log.warning("%s Waiting for one.", pool.obstacle)
            said = pool.obstacle
            going |= {threads.submit(work) for _ in range(min(pool.capacity - len(going), under_way.free))}
            if not going:
                time.sleep(0.1)
            ended, going = wait(going, 0.1, FIRST_EXCEPTION)
            for one in ended:
                one.result()
            autosave.save()
            if time.monotonic() >= until:
                break
    finally:
        over.set()
    return under_way.complete
