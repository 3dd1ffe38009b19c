"""The three further lattice studies of section V. Each is a set of runs and a summary of their results."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ocpcore.parameters import SUMS
from ocpcore.runs.run import Result
from ocpcore.runs.scheduling.driver import simulate_all
from ocpcore.simulation.base import COLDEST, Row, Simulation
from ocpcore.simulation.lattice import CELL, Lattice, PinnedIon
from ocpcore.system import System
from ocpcore.theory.closed_forms import zero_voltage_capacitance

# The paper's cells: L = 40, 60, 80 Å and 20, 40, 60 Å.
SHAPES = {"slab": ("20x20x10", "30x30x15", "40x40x20"), "cube": ("10x10x10", "20x20x20", "30x30x30")}


def extrapolate(x: ArrayLike, y: ArrayLike, error: ArrayLike) -> Row | None:
    """The weighted straight line's value at x = 0. Its error grows by √(χ²/dof) where the line fits badly."""
    x, y, sigma = np.asarray(x, dtype=float), np.asarray(y, dtype=float), np.maximum(error, 1e-12)
    if len(set(x)) < 2:
        return None
    (slope, value), covariance = np.polyfit(x, y, 1, w=1 / sigma, cov="unscaled")
    misfit = float(np.sum(((value + slope * x - y) / sigma) ** 2)) / max(len(x) - 2, 1)
    spread = math.sqrt(covariance[1, 1] * max(misfit, 1))
    return {"value": float(value), "error": spread, "slope": float(slope), "chi_squared_per_dof": misfit}


def _finite_size_runs(system: System) -> list[Simulation]:
    return [
        Lattice(system, cell, sums, target="zero-voltage")
        for sums in SUMS.options
        for cells in SHAPES.values()
        for cell in cells
    ]


def _finite_size_summary(results: Sequence[Result]) -> Row:
    series = []
    for sums in SUMS.options:
        for shape, cells in SHAPES.items():
            points = [
                {"side": int(result.parameters["cell"].split("x")[0]), **result.zero_voltage}
                for result in results
                if result.zero_voltage and result.parameters["sums"] == sums and result.parameters["cell"] in cells
            ]
            limit = extrapolate(
                [1 / point["side"] for point in points],
                [point["capacitance_over_helmholtz"] for point in points],
                [point["error"] for point in points],
            )
            series.append({"sums": sums, "shape": shape, "points": points, "limit": limit})
    return {"series": series}


def _ground_state_runs(system: System, cell: str = CELL.default, sums: str = SUMS.default) -> list[Simulation]:
    # The paper's cell mixes readily from here up: a hop to the next site costs more as the ions crowd.
    coldest = max(0.009 * (system.density / 0.01) ** 0.65, 1.01 * COLDEST) * system.units.kelvin
    return [
        Lattice(system.replace(temperature=float(f"{coldest * factor:.3g}")), cell, sums, target="energy-curvature")
        for factor in (1, 1.4, 1.9, 2.5)
    ]


def _ground_state_summary(results: Sequence[Result]) -> Row:
    points = [
        {"temperature_K": result.parameters["temperature"], **result.details["energy_curvature"]}
        for result in results
        if result.details.get("energy_curvature")
    ]
    kelvins, values, errors = (
        np.array([point[name] for point in points])
        for name in ("temperature_K", "capacitance_over_helmholtz", "error")
    )
    # The paper extrapolates the inverse of the curvature. A line through the curvature itself fits as well,
    # and the gap between the two limits shows how little the data say about T = 0.
    line, other = extrapolate(kelvins, 1 / values, errors / values**2), None
    if line and line["value"] > 0:
        other = {"value": 1 / line["value"], "error": line["error"] / line["value"] ** 2}
    system = System(density=results[0].parameters["density"], gamma=results[0].parameters["gamma"])
    theory = zero_voltage_capacitance(system) / system.helmholtz
    limit = extrapolate(kelvins, values, errors)
    return {"points": points, "limit": limit, "limit_from_curvature": other, "eq_17": theory}


def _pinned_ion_runs(system: System, cell: str = CELL.default, sums: str = SUMS.default) -> list[Simulation]:
    return [PinnedIon(system, cell, sums)]


def _pinned_ion_summary(results: Sequence[Result]) -> Row:
    return {"range": results[0].details.get("range"), "potential": results[0].details.get("potential", [])}


@dataclass(frozen=True)
class Study:
    """`runs(system, ...)` lists the simulations; `summary` takes their results, finished or not."""

    runs: Callable[..., list[Simulation]]
    summary: Callable[[Sequence[Result]], Row]
    precision: float

    def perform(self, simulations: list[Simulation], **options: Any) -> Row:
        options.setdefault("precision", self.precision)
        results = simulate_all(simulations, **options)
        return {
            "converged": len(results) == len(simulations) and all(result.converged for result in results),
            "warnings": list(dict.fromkeys(warning for result in results for warning in result.warnings)),
            **self.summary(results),
            "runs": [result.to_dict() for result in results],
        }


FINITE_SIZE = Study(_finite_size_runs, _finite_size_summary, 0.01)
GROUND_STATE = Study(_ground_state_runs, _ground_state_summary, 0.05)
PINNED_ION = Study(_pinned_ion_runs, _pinned_ion_summary, 0.03)


def finite_size(system: System, **options: Any) -> Row:
    """How the zero-voltage capacitance of `system` depends on the cell's side L (section V of the paper).

    It simulates three slabs and three cubes with both sums. Returns a dict whose `series` has, for each shape and
    sum, the `points` over Helmholtz and their `limit` at 1/L = 0, with a `value` and an `error`.
    Every study's dict also has `converged`, `warnings`, and each simulation's result under `runs`.
    The `options` and the errors raised are those of `simulate_all`, but the precision is 0.01 by default.
    """
    return FINITE_SIZE.perform(FINITE_SIZE.runs(system), **options)


def ground_state(system: System, *, cell: str = CELL.default, sums: str = SUMS.default, **options: Any) -> Row:
    """The zero-voltage capacitance of `system` as T → 0, from its energy's curvature, 1/(d²E/dQ²) (section V).

    It chooses four low temperatures itself. `cell` and `sums` are as in `Lattice`, and the `options` as in
    `simulate_all`, with a precision of 0.05 by default. Returns a dict as `finite_size` does, with the `points`,
    their `limit` at T = 0, `limit_from_curvature` (which extrapolates d²E/dQ² itself) and the theory's `eq_17`.
    All are over Helmholtz. A limit is None while there are too few points.
    """
    return GROUND_STATE.perform(GROUND_STATE.runs(system, cell, sums), **options)


def pinned_ion(system: System, *, cell: str = CELL.default, sums: str = SUMS.default, **options: Any) -> Row:
    """How the bulk of `system` screens one ion that is held on an otherwise empty surface (section V).

    `cell` and `sums` are as in `Lattice`, and the `options` as in `simulate_all`, with a precision of 0.03 by
    default. Returns a dict as `finite_size` does, with the `potential` (in Ze/εa) at each distance r along the
    surface, and the `range` of exp(−r/range)/2r³ fitted to it. Lengths are in ion diameters.
    Raises `InputError` if the cell's side is under 16, or it would be left with too few ions.
    """
    return PINNED_ION.perform(PINNED_ION.runs(system, cell, sums), **options)
