"""Two workers against one, on the same rounds."""

import statistics
import time
from functools import partial

from benchmarks.harness import report
from ocpcore import Lattice, Liquid
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling.workers import Workers


def _seconds(run: Run, count: int) -> float:
    workers, started = Workers(count), time.perf_counter()
    for _ in range(3):
        run = run.advanced(partial(workers.perform, wanted=lambda: True))
        run.result(0.02)
    workers.close()
    return time.perf_counter() - started


def main() -> None:
    for simulation in (Lattice(), Liquid()):
        run = Run(simulation)
        for _ in range(10):
            run = run.advanced()
        gain = statistics.median(_seconds(run, 1) / _seconds(run, 2) for _ in range(5))
        report(f"Two workers against one, {simulation.kind}", f"{gain:.2f} times as fast", "1.8")
