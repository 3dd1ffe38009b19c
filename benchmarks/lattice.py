"""The lattice on one core, and against the paper's protocol."""

import statistics
import time

import numpy as np

from benchmarks.harness import report
from ocpcore import Lattice, Result, simulate


def _seconds(lattice: Lattice, precision: float, seeds: int) -> str:
    times = []
    for seed in range(seeds):
        started = time.perf_counter()
        assert simulate(lattice, precision=precision, seed=seed, workers=1).converged
        times.append(time.perf_counter() - started)
    return f"{statistics.median(times):.2g} s (median of {seeds} seeds, {min(times):.2g} to {max(times):.2g})"


def _efficiency(result: Result) -> float:
    """1 / error² / CPU time, with the median relative error of the curve. Widom's worst points are far worse."""
    error = np.median([point["error_uF_cm2"] / point["capacitance_uF_cm2"] for point in result.curve])
    return float(1 / error**2 / result.sampling_cpu_seconds)


def main() -> None:
    Lattice.compile()
    report("The paper's cell, whole curve to 2%", _seconds(Lattice(), 0.02, 9), "1 s")
    report("The same to 1%", _seconds(Lattice(), 0.01, 9), "1 s")
    flat, widom = (
        simulate(Lattice(method=method), precision=1e-4, max_seconds=seconds, workers=1)
        for method, seconds in (("flat-histogram", 5), ("widom", 60))
    )
    report("Efficiency over `widom`", f"{_efficiency(flat) / _efficiency(widom):,.0f} times", "100 times")
