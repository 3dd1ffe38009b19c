"""Timing and reporting for the benchmarks."""

import statistics
import time
from collections.abc import Callable


def median_seconds(work: Callable[[], object], repeats: int = 9) -> float:
    """The median time of some work, after one call that warms it up."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def report(work: str, measured: str, target: str = "") -> None:
    """Print one row of a Markdown table."""
    print(f"| {work} | {measured} | {target} |", flush=True)
