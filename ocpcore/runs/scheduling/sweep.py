"""A grid of simulations, and their results as one tidy table."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ocpcore.errors import InputError, quoted
from ocpcore.runs.run import Result
from ocpcore.runs.scheduling.driver import simulate_all
from ocpcore.simulation.base import Simulation
from ocpcore.table import Table, table_of

MOST_RUNS = 10_000
_POINT = ("voltage_V", "capacitance_uF_cm2", "error_uF_cm2")


def grid(base: Simulation, vary: Mapping[str, Sequence[Any]]) -> list[Simulation]:
    """Every combination of the values in `vary`. All are checked before any runs."""
    system, settings = base.system.to_dict(), base.settings()
    for name, values in vary.items():
        if name not in system and name not in settings:
            raise InputError(f"{quoted(name)} is not one of {', '.join([*system, *settings])}.", "vary")
        if not values:
            raise InputError(f"{name} has no values; give NAME=V1,V2,...", "vary")
    if math.prod(map(len, vary.values())) > MOST_RUNS:
        raise InputError(f"The grid has more than {MOST_RUNS} runs; split it.", "vary")
    simulations = []
    for values in itertools.product(*vary.values()):
        point = dict(zip(vary, values, strict=True))
        changed = base.system.replace(**{name: point.pop(name) for name in vary if name in system})
        simulations.append(replace(base, system=changed, **point))
    return simulations


def sweep(base: Simulation, vary: Mapping[str, Sequence[Any]], **options: Any) -> Table:
    """Simulate `base` at every combination of the values in `vary`, such as {"temperature": [600, 1200]}.

    `vary` may name the parameters of the system and the other fields of `base`. The `options` are those of
    `simulate_all`, so with a store a sweep resumes. Returns a pandas table with a row for each point of each curve:
    its run's parameters, `voltage_V`, `capacitance_uF_cm2` and `error_uF_cm2`, and the run's
    `zero_voltage_over_helmholtz`, `zero_voltage_error`, `converged` and `warnings`.
    Raises `InputError` before anything runs if a combination is not allowed, or if there are over 10,000.
    """
    return tidy(simulate_all(grid(base, vary), **options))


def tidy(results: Sequence[Result]) -> Table:
    rows = []
    for result in results:
        zero = result.zero_voltage or {}
        outcome = {
            "zero_voltage_over_helmholtz": zero.get("capacitance_over_helmholtz"),
            "zero_voltage_error": zero.get("error"),
            "converged": result.converged,
            "warnings": " ".join(result.warnings),
        }
        for point in result.curve or [dict.fromkeys(_POINT)]:
            rows.append({**result.parameters, "seed": result.seed, **point, **outcome})
    return table_of(rows)
