"""Fits on a server: how soon Stop ends the largest that is allowed, and what four of them do to another's work."""

import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import closing

import numpy as np

from benchmarks.harness import median_seconds, report
from ocpcore import Lattice, Series, Store, System, voltage_curve
from ocpcore.measurements.fitting import fit_model
from ocpcore.measurements.fitting.progress import Progress
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling.calculation import Calculation, Pause
from ocpcore.runs.scheduling.pool import Pool
from ocpcore.theory.models import MODELS

PRECISION = 0.005  # Explore's default
SEEDS = (1, 2, 3)
ALL_FREE = ["density", "gamma", "epsilon", "area_ratio", "voltage_offset"]


def synthetic(count: int) -> list[Series]:
    volts, rng = np.linspace(-1.5, 1.5, 100), np.random.default_rng(1)
    found = []
    for density in np.geomspace(0.03, 0.003, count):
        curve = voltage_curve(System(density=density, gamma=2.5), "calibrated", at=volts)
        heights = curve["capacitance_uF_cm2"].to_numpy() * rng.normal(1, 0.03, len(volts))
        found.append(Series(f"{density:.3g}", volts, heights))
    return found


def _fit(series: list[Series], free: list[str]) -> Callable[[Pause], object]:
    """With a density for each series. So 36 of them, with all else free, have 40 unknowns."""
    theory = MODELS["calibrated"]
    return lambda pause: fit_model(series, System(), theory, "calibrated", free, ["density"], (), Progress(pause))


def _seconds(start: Callable[[], object], going: Callable[[], object]) -> float:
    started = time.perf_counter()
    start()
    while going():
        time.sleep(0.005)
    return time.perf_counter() - started


def _small_fit(pool: Pool, visitor: str, work: Callable[[Pause], object]) -> None:
    done = threading.Event()
    pool.calculate(visitor, lambda pause: (work(pause), done.set()))
    done.wait()


def _times(crowded: bool) -> tuple[list[float], float, float, list[float]]:
    """Of newcomers' default runs, a small fit, a page's curves, and Stop."""
    with tempfile.TemporaryDirectory() as folder, closing(Pool(Store(folder))) as pool:
        pool.warm_up()
        Run(Lattice()).advanced().result(PRECISION)
        large, small = _fit(synthetic(36), ALL_FREE), _fit(synthetic(1), ALL_FREE[:2])
        small(lambda: None)
        fits: list[Calculation] = [pool.calculate(f"fit {index}", large) for index in range(4 * crowded)]
        for fit in fits:
            fit.watch(lambda: True)
        time.sleep(0.5)
        runs = []
        for seed in SEEDS:
            visitor = f"newcomer {seed}"
            runs.append(
                _seconds(lambda: pool.start(visitor, Lattice(), seed, PRECISION), lambda: pool.going(visitor))
            )
        visitors, kelvins = iter(range(99)), iter(range(300, 999))
        fitting = median_seconds(lambda: _small_fit(pool, f"small {next(visitors)}", small), 3)
        drawing = []
        for _ in range(9):
            time.sleep(0.3)
            with pool.drawing():
                system = System(temperature=next(kelvins))
                drawing.append(_seconds(lambda: [voltage_curve(system, name) for name in MODELS], bool))
        stops = [_seconds(fit.stop, lambda: not fit.ended) for fit in fits]
        return runs, fitting, float(np.median(drawing)), stops


def main() -> None:
    (runs, fit, page, _), (crowded_runs, crowded_fit, crowded_page, stops) = _times(False), _times(True)
    beside = "beside four fits of 36 series with 40 unknowns"
    ratios = ", ".join(f"{crowded / alone:.1f}" for alone, crowded in zip(runs, crowded_runs, strict=True))
    report(
        f"The default run {beside}, for three newcomers",
        f"{ratios} times the {np.median(runs):.1f} s alone",
        "4 times",
    )
    report("A fit of one curve beside them", f"{crowded_fit / fit:.1f} times the {fit:.2f} s alone")
    report("A page's curves beside them", f"{crowded_page / page:.1f} times the {1000 * page:.0f} ms alone")
    report("Stop to the end of such a fit's thread, the slowest of four", f"{max(stops):.3f} s", "1 s")
    small = _fit(synthetic(1), ALL_FREE[:2])
    report(
        "A fit of one curve in turns",
        f"{fit / median_seconds(lambda: small(lambda: None), 3):.2f} times a plain call",
    )
