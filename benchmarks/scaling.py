"""Two workers against one, on the same rounds."""

import statistics
import time

from benchmarks.harness import report
from ocpcore import Lattice, Liquid, Result, simulate
from ocpcore.simulation.base import Simulation


def _seconds(simulation: Simulation, count: int) -> float:
    """Those of rounds 11 to 13, by which they have lengthened."""
    ends: list[float] = []

    def note(index: int, result: Result) -> None:
        ends.append(time.perf_counter())
        if len(ends) > 13:
            raise KeyboardInterrupt

    simulate(simulation, precision=1e-4, workers=count, progress=note)
    return ends[13] - ends[10]


def main() -> None:
    for simulation in (Lattice(), Liquid()):
        gain = statistics.median(_seconds(simulation, 1) / _seconds(simulation, 2) for _ in range(5))
        report(f"Two workers against one, {simulation.kind}", f"{gain:.2f} times as fast", "1.8")
