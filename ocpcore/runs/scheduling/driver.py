"""Run simulations to a precision, in the calling thread."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from ocpcore import limits
from ocpcore.parameters import PRECISION, SEED, Number
from ocpcore.runs.run import Result, Run
from ocpcore.runs.scheduling.workers import Abandoned, Workers
from ocpcore.runs.storage.keeper import Keeper
from ocpcore.runs.storage.store import HOST, Store
from ocpcore.simulation.base import Simulation

MAX_SECONDS = Number("max_seconds", "Time limit", 60, 1e-3, 1e15, "Stop each run after this long.", unit="seconds")
INTERRUPTED = "The run was interrupted; this is its result so far."
_GRACE = 2.0  # seconds that a round in progress may run past the time limit

Progress = Callable[[int, Result], None]


def simulate(simulation: Simulation, **options: Any) -> Result:
    """Run one simulation. The options are those of `simulate_all`."""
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
    """Run each simulation until it has the relative standard error `precision`, or for `max_seconds`.

    `workers` threads sample (by default one for each core), or the Dask cluster at `scheduler`. With a `store`,
    a run goes on from what is stored and is saved as it goes. `progress(index, result)` is called after every
    round. On Ctrl-C the results so far are returned, the last of them unfinished.
    """
    precision, seed = PRECISION.parse(precision), SEED.parse(seed)
    seconds = limits.SECONDS.value if max_seconds is None else MAX_SECONDS.parse(max_seconds)
    limits.SECONDS.check(seconds, MAX_SECONDS.name)
    results = []
    with closing(Workers(workers, scheduler)) as pool:
        for index, simulation in enumerate(simulations):
            keeper = Keeper(Run(simulation, seed), store)
            keeper.check_room()
            notes = []
            try:
                _sample(keeper, simulation, pool, precision, seconds, partial(progress or _ignore, index))
            except KeyboardInterrupt:
                notes.append(INTERRUPTED)
            finally:
                keeper.save(HOST, now=True)
            result = keeper.run.result(precision, simulation.system.area_ratio)
            if not (result.converged or notes):
                notes.append(
                    f"The run reached its time limit before a precision of {precision:g} could be trusted."
                )
            results.append(replace(result, warnings=[*result.warnings, *notes, *filter(None, [keeper.trouble])]))
            if INTERRUPTED in notes:
                break
    return results


def _ignore(index: int, result: Result) -> None:
    pass


def _sample(
    keeper: Keeper,
    simulation: Simulation,
    pool: Workers,
    precision: float,
    seconds: float,
    progress: Callable[[Result], None],
) -> None:
    def finished() -> bool:
        result = keeper.run.result(precision, simulation.system.area_ratio)
        progress(result)
        return result.converged

    if finished():
        return
    if not pool.remote:
        simulation.compile()
    deadline = time.monotonic() + seconds
    with suppress(Abandoned):
        while True:
            keeper.run = keeper.run.advanced(
                partial(pool.perform, wanted=lambda: time.monotonic() < deadline + _GRACE)
            )
            keeper.save(HOST)
            if finished() or time.monotonic() >= deadline:
                return
