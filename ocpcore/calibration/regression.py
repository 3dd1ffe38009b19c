"""The coefficients, by least squares on the training runs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ocpcore.calibration.runs import Curve
from ocpcore.theory.adjusted_layer import TERMS, AdjustedLayer
from ocpcore.theory.calibrated import POWERS, Coefficients, features
from ocpcore.units import Floats

# What the model is not asked to match: a cell's own departure from a large one.
_FLOOR = 0.01
# A curve counts as this many independent points, and its C(0) as this many more.
_POINTS, _AT_ZERO = 10, 5
# The size to expect of a coefficient, by its degree. It settles those that the data leave open.
_PRIOR = np.array([0.5, 0.3, 0.1, 0.05, 0.03])
_STEPS = 25


def _features(curve: Curve) -> Floats:
    return features(curve.system.density, curve.system.gamma, curve.system.reduced_temperature)


def _reach(curves: Sequence[Curve]) -> Floats:
    """A smooth bound on the largest charge of nearly every run. The cells' whole depths make that scatter."""
    design, logs = np.array([_features(curve) for curve in curves]), np.log([c.charge[-1] for c in curves])
    found = np.linalg.lstsq(design, logs)[0]
    found[0] += np.quantile(logs - design @ found, 0.95)
    return np.asarray(found)


def _grid(layer: AdjustedLayer) -> Floats:
    return layer.grid(1.3)[::2]


def _misses(layer: AdjustedLayer, curve: Curve, grid: Floats) -> Floats:
    """Weighted gaps in ln C at the simulated voltages. They level off where a lattice's features are sharp."""
    potential, _, capacitance = layer.curve(grid)
    gap = np.interp(curve.voltage, potential, np.log(capacitance)) - np.log(curve.capacitance)
    scaled = gap / np.hypot(curve.error / curve.capacitance, _FLOOR)
    weight = _POINTS / len(gap) + _AT_ZERO * (curve.voltage == 0)
    return np.asarray(np.sqrt(weight) * scaled / (1 + (scaled / 3) ** 2) ** 0.25)


def regress(curves: Sequence[Curve]) -> Coefficients:
    """Levenberg–Marquardt. A run's misses depend only on its own terms, which makes the Jacobian cheap."""
    found = Coefficients(np.zeros((len(TERMS), len(POWERS))), _reach(curves))
    stiffness = np.tile(_PRIOR[POWERS.sum(axis=1)] ** -2, len(TERMS))

    def layers(trial: Coefficients) -> list[AdjustedLayer]:
        return [trial.layer(c.system.density, c.system.gamma, c.system.reduced_temperature) for c in curves]

    def cost(trial: Coefficients) -> float:
        squares = sum(
            np.sum(_misses(layer, curve, _grid(layer)) ** 2)
            for layer, curve in zip(layers(trial), curves, strict=True)
        )
        return float(squares + stiffness @ trial.terms.ravel() ** 2)

    damping, lowest = 1e-2, cost(found)
    for _ in range(_STEPS):
        normal, gradient = np.diag(stiffness), stiffness * found.terms.ravel()
        for layer, curve in zip(layers(found), curves, strict=True):
            grid, at = _grid(layer), _features(curve)
            misses = _misses(layer, curve, grid)
            nudged = (replace(layer, terms=layer.terms + step) for step in 1e-5 * np.eye(len(TERMS)))
            slopes = np.array([_misses(one, curve, grid) - misses for one in nudged]) / 1e-5
            normal += np.kron(slopes @ slopes.T, np.outer(at, at))
            gradient += np.kron(slopes @ misses, at)
        while damping < 1e3:
            step = np.linalg.solve(normal + damping * np.diag(np.diag(normal)), -gradient)
            trial = replace(found, terms=found.terms + step.reshape(found.terms.shape))
            if (tried := cost(trial)) < lowest:
                break
            damping *= 5
        else:
            break
        settled = tried > 0.998 * lowest
        found, lowest, damping = trial, tried, damping / 10
        if settled:
            break
    return found
