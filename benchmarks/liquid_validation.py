"""The liquid's slow checks, about twenty minutes of CPU: python -m benchmarks.liquid_validation [CHECK...]"""

import csv
import itertools
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import curve_fit

from benchmarks.harness import report
from ocpcore.parameters import SUMS
from ocpcore.runs.run import Result, Run
from ocpcore.simulation.base import Row
from ocpcore.simulation.liquid import LIQUID_PRESETS, Liquid, smoothing
from ocpcore.simulation.liquid.parameters import CHARGING
from ocpcore.system import System
from ocpcore.units import Floats
from tests.support.plain_rounds import advanced

REFERENCE = Path(__file__).parents[1] / "tests" / "data" / "reference" / "primitive_potential.csv"
LIQUID = LIQUID_PRESETS["liquid-2"].liquid
SEEDS = 40


def converged(liquid: Liquid, precision: float, seed: int = 1) -> Result:
    run = advanced(Run(liquid, seed))
    while not (result := run.result(precision)).converged:
        run = advanced(run)
    return result


def after(liquid: Liquid, rounds: int, seed: int = 1) -> Result:
    run = Run(liquid, seed)
    for _ in range(rounds):
        run = advanced(run)
    return run.result(1)


def columns(rows: list[Row], *names: str) -> Floats:
    return np.array([[float(row[name]) for row in rows] for name in names])


def reference_cases() -> Iterator[tuple[Liquid, Floats]]:
    """Each liquid of the reference table, with the potentials and errors given there."""
    names = ("side", "reduced_temperature", "valence", "size_ratio", "cations")
    table = csv.DictReader(REFERENCE.read_text().splitlines())
    for key, group in itertools.groupby(table, lambda row: [float(row[name]) for name in names]):
        side, temperature, valence, size_ratio, cations = key
        rows = list(group)
        # The table's unit of charge is e, which is that of a monovalent system.
        system = System(temperature=temperature * System().units.kelvin, valence=int(valence))
        packing = valence * cations * (1 + size_ratio**3) / (side**3 / 2)
        excess = tuple(int(row["excess_cations"]) for row in rows)
        yield Liquid(system, size_ratio, packing, side=side, excess=excess), columns(rows, "potential", "error")


def reference() -> None:
    for liquid, (expected, their_error) in reference_cases():
        found, error = columns(after(liquid, 80).charge_states, "potential", "error")
        scores = (found - expected) / np.hypot(error, their_error)
        report(
            f"Reference potentials, Z = {liquid.system.valence}, A/a = {liquid.size_ratio:.2g}: z-scores",
            ", ".join(f"{score:+.1f}" for score in scores),
            "within 3",
        )


def error_bars() -> None:
    """Runs stop as a user's would, and as early as they can, which is when error bars are weakest."""
    results = [converged(replace(LIQUID, target="zero-voltage"), 0.15, seed) for seed in range(SEEDS)]
    tables = {
        "potentials": [columns(result.charge_states, "potential", "error") for result in results],
        "C(0)": [columns(result.curve, "capacitance_uF_cm2", "error_uF_cm2") for result in results],
    }
    for quantity, table in tables.items():
        values, errors = np.array(table).swapaxes(0, 1)
        ratio = np.sqrt(np.mean(values.var(axis=0, ddof=1) / np.mean(errors**2, axis=0)))
        covered = np.mean(np.abs(values - values.mean(axis=0)) < 2 * errors)
        report(
            f"A/a = 2, {SEEDS} seeds, {quantity}: scatter over error bar; share within two error bars",
            f"{ratio:.2f}; {covered:.0%}",
            "1; 95%",
        )


def charging() -> None:
    for seed, method in enumerate(CHARGING.options):
        result = converged(replace(LIQUID, charging=method, excess=(-8, 8)), 0.02, seed)
        assert result.zero_voltage is not None
        report(
            f"A/a = 2, charged with {method}: C/C_H between 8 cations short and 8 over",
            "{capacitance_over_helmholtz:.2f} ± {error:.2f}".format(**result.zero_voltage),
        )


def _kinked(excess: Floats, *shape: float) -> Floats:
    """A parabola whose slope steps up, over some width, where the cations leave the metal."""
    offset, slope, bend, step, place, width = shape
    return offset + slope * excess + bend * excess**2 + step * width * np.logaddexp(0, (place - excess) / width)


def smoothing_bias(liquid: Liquid, result: Result) -> tuple[float, float]:
    """The largest bias in C on a noiseless likeness of the result, and that likeness's reduced χ²."""
    states, potential, error = columns(result.charge_states, "excess_cations", "potential", "error")
    scaled, slope = states / states[-1], (potential[-1] - potential[0]) / 2
    shape = curve_fit(_kinked, scaled, potential, [0, slope, 0, -slope, -0.3, 0.2], error, maxfev=10**5)[0]
    at = smoothing.inner(scaled)
    exact = (_kinked(at + 1e-4, *shape) - _kinked(at - 1e-4, *shape)) / 2e-4
    smoothed = smoothing.local_fit(scaled, at)[1] @ _kinked(scaled, *shape)
    misfit = np.sum(((_kinked(scaled, *shape) - potential) / error) ** 2) / (len(liquid.states) - len(shape))
    return float(np.abs(exact / smoothed - 1).max()), float(misfit)


def peak_and_zero(liquid: Liquid, result: Result) -> str:
    """The curve's highest point and its value at V = 0, over the Helmholtz value."""
    voltage, *capacitance = columns(result.curve, "voltage_V", "capacitance_uF_cm2", "error_uF_cm2")
    value, error = np.array(capacitance) / (liquid.system.helmholtz * liquid.system.units.uF_cm2)
    peak, zero = value.argmax(), np.abs(voltage).argmin()
    return (
        f"{value[peak]:.2f} ± {error[peak]:.2f} at {1000 * voltage[peak]:.0f} mV; "
        f"{value[zero]:.2f} ± {error[zero]:.2f}"
    )


def presets() -> None:
    for (name, preset), sums in itertools.product(LIQUID_PRESETS.items(), SUMS.options):
        liquid = replace(preset.liquid, sums=sums)
        result = converged(liquid, 0.05)
        report(
            f"{name}, {sums}, to 5%: peak over Helmholtz; at V = 0; CPU",
            f"{peak_and_zero(liquid, result)}; {result.sampling_cpu_seconds:.0f} s",
        )


def bias() -> None:
    """The bias hangs on the width of the kink, which takes a longer run than a 5% curve to pin down."""
    for name, rounds in (("liquid-2", 500), ("lacl3-0.5m", 200)):
        liquid = LIQUID_PRESETS[name].liquid
        largest, misfit = smoothing_bias(liquid, after(liquid, rounds))
        report(f"{name}: largest bias of the smoothing", f"{largest:.1%} (χ² {misfit:.1f})", "under 2%")


def lanthanum_chloride() -> None:
    for name, rounds in (("lacl3-0.5m", 80), ("lacl3-1.5m", 400)):
        for sums, probe in itertools.product(SUMS.options, ("plane", "volume")):
            liquid = replace(LIQUID_PRESETS[name].liquid, sums=sums, probe=probe)
            result = after(liquid, rounds)
            report(
                f"{name}, {sums}, {probe}: peak over Helmholtz; at V = 0",
                peak_and_zero(liquid, result) + ("" if result.converged else " (not yet mixed)"),
            )


CHECKS = {check.__name__: check for check in (reference, error_bars, charging, presets, bias, lanthanum_chloride)}


def main(*names: str) -> None:
    for name in names or CHECKS:
        CHECKS[name]()


if __name__ == "__main__":
    main(*sys.argv[1:])
