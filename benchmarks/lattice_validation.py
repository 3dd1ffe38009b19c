"""The long checks of docs/simulation.md: `python -m benchmarks.lattice_validation [errors] [cells]`.

They take about ten minutes on two cores. `WORKERS` limits the threads.
"""

import itertools
import math
import os
import sys

import numpy as np

from benchmarks.harness import report
from benchmarks.sliders import SETTINGS
from ocpcore import Lattice, Result, System, simulate
from ocpcore.simulation.lattice import CELL
from ocpcore.simulation.lattice.model import sizing

WORKERS = os.environ.get("WORKERS")
REGIMES = {
    "Dilute": System(density=0.001, gamma=1, temperature=600),
    "Dense": System(density=0.1, gamma=4, temperature=600),
    "Cold, dilute": System(density=0.001, gamma=1, temperature=150),
    "Cold, dense, with a ladder": System(density=0.1, gamma=1, temperature=300),
}


def _points(result: Result) -> np.ndarray:
    half = result.curve[len(result.curve) // 2 :]
    return np.array([[point["capacitance_uF_cm2"], point["error_uF_cm2"]] for point in half]).T


def errors() -> None:
    """Runs that stop at 5%, as soon as they may, against one long run."""
    for name, system in REGIMES.items():
        lattice = Lattice(system, "auto")
        truth, doubt = _points(simulate(lattice, precision=1e-4, max_seconds=20, seed=1000, workers=WORKERS))
        runs = [_points(simulate(lattice, precision=0.05, seed=seed, workers=WORKERS)) for seed in range(40)]
        z = np.array([(value - truth) / np.hypot(error, doubt) for value, error in runs])
        within, bias = np.abs(z) <= 2, np.mean([value[0] for value, _ in runs]) / truth[0] - 1
        report(
            f"{name}, {lattice.shape}",
            f"C(0): {within[:, 0].sum()} of 40 within 2σ, mean {bias:+.1%} off",
            f"All points: {within.mean():.0%} within 2σ, rms {np.sqrt(np.mean(z**2)):.2f} σ",
        )


def _zero(system: System, side: int, depth: int) -> tuple[float, float, bool]:
    lattice = Lattice(system, f"{side}x{side}x{depth}", target="zero-voltage")
    result = simulate(lattice, precision=0.007, max_seconds=25, workers=WORKERS)
    assert result.zero_voltage
    mixed = "mixing_progress" not in result.details
    return result.zero_voltage["capacitance_over_helmholtz"], result.zero_voltage["error"], mixed


def cells() -> None:
    """C(0) in the chosen cell against one of twice the area, and one a third deeper."""
    os.environ |= {"OCP_MAX_SIDE": "64", "OCP_MAX_DEPTH": "40"}
    chosen = {system: Lattice(system, "auto") for system in SETTINGS if not sizing.frozen(system)}
    os.environ |= {"OCP_MAX_SIDE": "100", "OCP_MAX_DEPTH": "60"}
    for system, lattice in chosen.items():
        side, depth = CELL.lengths(lattice.shape)
        shapes = (side, depth), (round(side * math.sqrt(2)), depth), (side, math.ceil(depth * 4 / 3))
        (own, error, mixed), *others = itertools.starmap(_zero, ((system, *shape) for shape in shapes))
        gaps = [(own / other - 1, math.hypot(error / own, sigma / other), too) for other, sigma, too in others]
        passed = all(abs(gap) <= sizing.TOLERANCE + 2 * noise for gap, noise, _ in gaps)
        report(
            f"{system.density:g} | {system.gamma:g} | {system.temperature:g} | {lattice.shape} | {own:.3f}",
            " | ".join(
                f"{100 * gap:+.1f} ± {100 * noise:.1f}{'' if mixed and too else '*'}" for gap, noise, too in gaps
            ),
            ("within" if passed else "OUTSIDE") + ", warns" * bool(lattice.cautions()),
        )


if __name__ == "__main__":
    for name in sys.argv[1:] or ("errors", "cells"):
        {"errors": errors, "cells": cells}[name]()
