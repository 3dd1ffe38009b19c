"""The lattice across the sliders, in the cell `auto`, on two cores. Finished means mixed, 25 points and 5%."""

import itertools
import statistics
import time

from benchmarks.harness import report
from ocpcore import PRESETS, Lattice, Result, System, simulate

SETTINGS = [
    System(density=density, gamma=gamma, temperature=kelvin)
    for kelvin, density, gamma in itertools.product((3000, 600, 300, 150), (0.001, 0.01, 0.03, 0.1, 0.3), (1, 4))
]


def _seconds(system: System, precision: float, most: float, seed: int = 1) -> tuple[float, float]:
    """Until the first points, and until it has finished. Choosing the cell and making its tables count."""
    started, first = time.perf_counter(), float("inf")

    def watch(_: int, result: Result) -> None:
        nonlocal first
        first = min(first, time.perf_counter() - started) if result.curve else first

    lattice = Lattice(system, "auto")
    result = simulate(lattice, precision=precision, max_seconds=most, seed=seed, workers=2, progress=watch)
    return first, time.perf_counter() - started if result.converged and len(result.curve) >= 25 else float("inf")


def _name(system: System) -> str:
    return f"Na³ = {system.density:g}, γ = {system.gamma:g}, {system.temperature:g} K"


def main() -> None:
    Lattice.compile()
    cold = [one for one in SETTINGS if one.density <= {150: 0.03, 300: 0.1}.get(one.temperature, 0)]
    times = {system: _seconds(system, 0.05, 90 if system in cold else 10) for system in SETTINGS}
    late = [system for system, (_, whole) in times.items() if whole > 10]
    report("Of 40 settings, finished in 10 s", f"{40 - len(late)}; not {'; '.join(map(_name, late))}", "32")
    quick = sorted(whole for _, whole in times.values() if whole <= 10)
    report("Their times: median; slowest", f"{statistics.median(quick):.2g} s; {quick[-1]:.2g} s")
    worst = max(SETTINGS, key=lambda system: times[system][0])
    report("First points, at the slowest of the 40", f"{times[worst][0]:.2g} s ({_name(worst)})", "1 s")
    worst = max(cold, key=lambda system: times[system][1])
    report("150 K to Na³ = 0.03, 300 K to 0.1: the slowest", f"{times[worst][1]:.2g} s ({_name(worst)})", "60 s")
    for name, system in ("Na³ = 0.1 at 600 K", System(density=0.1)), ("The glass preset", PRESETS["glass"].system):
        seconds = statistics.median(_seconds(system, 0.02, 60, seed)[1] for seed in range(5))
        report(f"{name}, to 2%", f"{seconds:.2g} s (median of 5 seeds)", "5 s")
