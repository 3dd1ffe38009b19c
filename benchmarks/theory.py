"""Curves, the map and a fit. No cached value is reused: each call has a slightly different system."""

import itertools
from functools import partial

import numpy as np

from benchmarks.harness import median_seconds, report
from ocpcore import Series, System, fit, temperature_curve, voltage_curve
from ocpcore.theory.landmarks import capacitance_map
from ocpcore.theory.models import MODELS

_densities = (0.01 * (1 + 1e-9 * step) for step in itertools.count())
VOLTS, KELVINS = np.linspace(-0.6, 0.6, 400), np.geomspace(1, 1e6, 400)


def _curve(model: str, kelvin: float = 600, dipole_field: bool = False) -> object:
    return voltage_curve(
        System(density=next(_densities), temperature=kelvin), model, at=VOLTS, dipole_field=dipole_field
    )


def main() -> None:
    times = {model: 1e3 * median_seconds(partial(_curve, model), 31) for model in MODELS}
    cold = 1e3 * median_seconds(partial(_curve, "minimized", 0), 31)
    report("A 400-point `minimized` curve", f"{times.pop('minimized'):.1f} ms; {cold:.1f} ms at T = 0", "5 ms")
    report("A 400-point `calibrated` curve", f"{times.pop('calibrated'):.1f} ms", "5 ms")
    slowest = max(times, key=times.__getitem__)
    report("The slowest other model", f"{times[slowest]:.1f} ms (`{slowest}`)", "5 ms")
    warm = median_seconds(lambda: temperature_curve(System(), at=KELVINS), 31)
    report("C(0) at 400 temperatures", f"{1e3 * warm:.1f} ms", "5 ms")
    report(
        "A 400-point curve with U_dE",
        f"{1e3 * median_seconds(partial(_curve, 'minimized', 600, True)):.0f} ms",
        "50 ms",
    )
    grid = np.linspace(-0.6, 0.6, 161), np.geomspace(5, 5e4, 56)
    seconds = median_seconds(lambda: capacitance_map(System(density=next(_densities)), *grid))
    report("The map, 161 × 56", f"{1e3 * seconds:.0f} ms", "200 ms")

    volts = np.linspace(-1.5, 1.5, 100)
    truth = voltage_curve(System(density=0.03, gamma=2.5), at=volts)["capacitance_uF_cm2"].to_numpy()
    data = Series("synthetic", volts, truth * np.random.default_rng(0).normal(1, 0.02, 100))
    every = ["density", "gamma", "epsilon", "area_ratio", "voltage_offset"]
    two, five = (median_seconds(partial(fit, data, free=free), 3) for free in (every[:2], every))
    report("A fit to 100 points", f"{two:.1f} s with two free parameters; {five:.1f} s with five", "2 s")
