"""How far a model is from simulated curves, and what the fitted model allows for the glass."""

import itertools
from collections.abc import Sequence

import numpy as np

from ocpcore.calibration.runs import Curve
from ocpcore.measurements.fitting import fit_model
from ocpcore.measurements.series import Series
from ocpcore.simulation.base import Row
from ocpcore.system import System
from ocpcore.theory.calibrated import Coefficients
from ocpcore.theory.calibrated_range import DENSITIES, GAMMAS, inside
from ocpcore.theory.models import Model
from ocpcore.units import Floats


def gaps(model: Model, curve: Curve) -> Floats:
    """The model over the simulation, less one, at each point."""
    return np.asarray(model.cell(curve.system, curve.voltage).capacitance / curve.capacitance - 1)


def own_error(model: Model, curves: Sequence[Curve]) -> tuple[float, float]:
    """The rms factors by which the model's capacitances and voltages are off, each beyond one."""
    factors = []
    for curve in curves:
        own = model.cell(curve.system, curve.voltage).capacitance
        modes = np.column_stack([own, -curve.voltage * np.gradient(own, curve.voltage)])
        factors.append(np.linalg.lstsq(modes, curve.capacitance - own)[0])
    height, width = np.sqrt(np.mean(np.square(factors), axis=0))
    return float(height), float(width)


def _fitted_gamma(model: Model, curve: Curve) -> tuple[float, float]:
    """From a fit of Na³ and γ that is not told their true values: γ's relative miss, and that over its error."""
    system, units = curve.system, curve.system.units
    series = Series("simulated", curve.voltage * units.volt, curve.capacitance * units.uF_cm2)
    blind = System(temperature=system.temperature, area_ratio=system.area_ratio)
    value, error = fit_model([series], blind, model, "", ["density", "gamma"]).parameters["gamma"]
    return abs(value / system.gamma - 1), abs(value - system.gamma) / (error or np.inf)


def judge(model: Model, curves: Sequence[Curve]) -> Row:
    """The errors that nine settings in ten stay within. The simulation's own noise is not taken off."""
    misses = [gaps(model, curve) for curve in curves]
    gamma, sigmas = np.array([_fitted_gamma(model, curve) for curve in curves]).T
    errors = {
        "zero_voltage": [abs(miss[len(miss) // 2]) for miss in misses],
        "curve_rms": [np.sqrt(np.mean(miss**2)) for miss in misses],
        "fitted_gamma": gamma,
    }
    found = {name: float(np.quantile(values, 0.9, method="inverted_cdf")) for name, values in errors.items()}
    worst = {f"worst_{name}": float(np.max(values)) for name, values in errors.items()}
    return found | worst | {"gamma_within_two_errors": float(np.mean(sigmas <= 2))}


def best_glass(coefficients: Coefficients) -> Row:
    """The largest C(0) of one interface within the model's range, for a = 2 Å, 573 K and ε from 2 to 10."""
    glasses = [System(epsilon=epsilon, temperature=573) for epsilon in np.linspace(2, 10, 17)]
    heat, unit = np.array([[glass.reduced_temperature, glass.units.uF_cm2] for glass in glasses]).T
    best: Row = {"interface_uF_cm2": 0.0}
    for density, gamma in itertools.product(np.geomspace(*DENSITIES, 15), np.geomspace(*GAMMAS, 21)):
        found = coefficients.layer(density, gamma, heat).zero_voltage() * unit * inside(density, gamma, heat)
        if found.max() > best["interface_uF_cm2"]:
            epsilon = glasses[found.argmax()].epsilon
            best = {"interface_uF_cm2": found.max(), "epsilon": epsilon, "density": density, "gamma": gamma}
    return {name: float(f"{value:.3g}") for name, value in best.items()}
