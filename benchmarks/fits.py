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
from tests.support.plain_rounds import advanced

PRECISION = 0.005  # Explore's default
SEEDS = (1, 2, 3)
SETTLING = 5.0  # seconds, in which the large fits use up their head start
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


def _default_run(pool: Pool, seed: int) -> tuple[float, float]:
    """A newcomer's: the seconds that it takes, and the CPU seconds that the whole process uses meanwhile."""
    visitor, cpu = f"newcomer {seed}", time.process_time()
    seconds = _seconds(lambda: pool.start(visitor, Lattice(), seed, PRECISION), lambda: pool.going(visitor))
    return seconds, time.process_time() - cpu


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


def _stop(fit: Calculation) -> float:
    return _seconds(fit.stop, lambda: not fit.ended)


def _page(pool: Pool, kelvin: float) -> float:
    time.sleep(0.3)
    started = time.perf_counter()
    with pool.drawing():
        for model in MODELS:
            voltage_curve(System(temperature=kelvin), model)
    return time.perf_counter() - started


def _medians(pool: Pool, small: Callable[[Pause], object], first: int) -> np.ndarray:
    """Of the default run's time and CPU time, a small fit's time and a page's."""
    runs = [_default_run(pool, seed) for seed in SEEDS]
    visitors = (f"small {first + index}" for index in range(9))
    fit = median_seconds(lambda: _small_fit(pool, next(visitors), small), 3)
    return np.array([*np.median(runs, axis=0), fit, np.median([_page(pool, first + step) for step in range(9)])])


def main() -> None:
    large, small = _fit(synthetic(36), ALL_FREE), _fit(synthetic(1), ALL_FREE[:2])
    plain = median_seconds(lambda: small(lambda: None), 3)
    with tempfile.TemporaryDirectory() as folder, closing(Pool(Store(folder))) as pool:
        pool.warm_up()
        advanced(Run(Lattice())).result(PRECISION)
        alone = _medians(pool, small, 300)
    with tempfile.TemporaryDirectory() as folder, closing(Pool(Store(folder))) as pool:
        pool.warm_up()
        fits = [pool.calculate(f"large {index}", large) for index in range(4)]
        for fit in fits:
            fit.watch(lambda: True)
        time.sleep(SETTLING)
        crowded = _medians(pool, small, 400)
        assert all(fit.going for fit in fits)
        stop = max(map(_stop, fits))
    rows = {
        "The default run beside four fits of 36 series with 40 unknowns": "4 times",
        "The process's CPU time until that run ends": "",
        "A fit of one curve beside those four": "",
        "All models' curves for a page beside those four": "",
    }
    for (work, target), before, now in zip(rows.items(), alone, crowded, strict=True):
        report(work, f"{now / before:.1f} times the {before:.2g} s alone", target)
    report("Stop to the end of such a fit's thread, the slowest of four", f"{stop:.3f} s", "1 s")
    report("A fit of one curve on an idle server", f"{alone[2] / plain:.2f} times a plain call")
