"""Fits a `Circuit` to a spectrum, by least squares on the relative complex residual.

The unknowns are the resistor, the electrode's ln |Z| at the lowest frequency and its exponent, and each arc's
resistance, ln τ and exponent. Z and ω are scaled to 1 at the lowest frequency.
"""

import itertools
import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import scipy  # its parts load on first use

from ocpcore.measurements.circuit import Arc, Circuit

FEWEST_FREQUENCIES = 3
LOWEST_EXPONENT = 0.2
_MOST_FREQUENCIES = 200
_MOST_ARCS = 2
_STARTS = 2
# An arc that peaks below the measured range could pass for the electrode, with any resistance.
_SLOWEST_ARC = 3.0
# No instrument is this precise, so a residual below it is rounding, and no reason for another arc.
_EXACT = 1e-5


class _Problem:
    def __init__(self, omega: np.ndarray, impedance: np.ndarray) -> None:
        self.log_s, self.measured, self.weight = np.log(1j * omega), impedance, 1 / np.abs(impedance)
        self.log_times = -math.log(30 * omega.max()), -math.log(_SLOWEST_ARC)

    def _stacked(self, values: np.ndarray) -> np.ndarray:
        weighted = values * self.weight
        return np.concatenate([weighted.real, weighted.imag], axis=-1)

    def residuals(self, x: np.ndarray) -> np.ndarray:
        resistance, log_time, exponent = x[3:].reshape(-1, 3).T[:, :, None]
        arcs = resistance / (1 + np.exp(exponent * (self.log_s + log_time)))
        return self._stacked(x[0] + np.exp(x[1] - x[2] * self.log_s) + arcs.sum(axis=0) - self.measured)

    def jacobian(self, x: np.ndarray) -> np.ndarray:
        electrode = np.exp(x[1] - x[2] * self.log_s)
        rows = [np.ones_like(electrode), electrode, -self.log_s * electrode]
        for resistance, log_time, exponent in x[3:].reshape(-1, 3):
            shape = 1 / (1 + np.exp(exponent * (self.log_s + log_time)))
            slope = -resistance * shape * (1 - shape)
            rows += [shape, slope * exponent, slope * (self.log_s + log_time)]
        return self._stacked(np.array(rows)).T

    def starts(self, arcs: int) -> list[np.ndarray]:
        """With the exponents and times on a grid, the rest is linear. The grid's best points."""
        times = np.linspace(*self.log_times, 12)[1:]
        shapes = self._stacked(1 / (1 + np.exp(0.85 * (self.log_s + times[:, None]))))
        resistor, target, found = self._stacked(np.ones_like(self.log_s)), self._stacked(self.measured), []
        for exponent in 0.5, 0.65, 0.8, 0.95:
            electrode = self._stacked(np.exp(-exponent * self.log_s))
            for chosen in itertools.combinations(range(len(times)), arcs):
                sizes, miss = scipy.optimize.nnls(np.array([resistor, electrode, *shapes[list(chosen)]]).T, target)
                found.append((miss, chosen, exponent, sizes))
        found.sort(key=lambda entry: -entry[0])  # the worst first, so that the best of each choice stays
        best = {chosen: (miss, exponent, sizes) for miss, chosen, exponent, sizes in found}
        starts = []
        for chosen in sorted(best, key=lambda chosen: best[chosen][0])[:_STARTS]:
            _, exponent, sizes = best[chosen]
            each_arc = [(size, times[index], 0.85) for size, index in zip(sizes[2:], chosen, strict=True)]
            starts.append(np.array([sizes[0], math.log(max(sizes[1], 1e-4)), exponent, *np.ravel(each_arc)]))
        return starts

    def solve(self, arcs: int) -> Any:
        low = [0, -30, LOWEST_EXPONENT, *[0, self.log_times[0], 0.4] * arcs]
        high = [np.inf, 10, 1, *[np.inf, self.log_times[1], 1] * arcs]
        minima = (
            scipy.optimize.least_squares(
                self.residuals, np.clip(start, low, high), self.jacobian, (low, high), x_scale="jac",
                max_nfev=80, ftol=1e-7, gtol=1e-14, xtol=1e-12,
            )
            for start in self.starts(arcs)
        )  # fmt: skip
        return min(minima, key=lambda minimum: minimum.cost)


def fit_circuit(frequency_hz: np.ndarray, impedance: np.ndarray) -> Circuit:
    """The circuit with as many arcs as the spectrum asks for. Z must be finite, and not 0."""
    order = np.argsort(frequency_hz)[:: math.ceil(len(frequency_hz) / _MOST_FREQUENCIES)]
    ohms, lowest = float(np.abs(impedance[order[0]])), 2 * np.pi * float(frequency_hz[order[0]])
    # In single precision, a spectrum that is only read again for another area is found in the cache.
    scaled = (frequency_hz[order] / frequency_hz[order[0]]).astype(float), impedance[order] / ohms
    unit = _fit_scaled(scaled[0].tobytes(), scaled[1].astype(np.complex64).tobytes())
    arcs = tuple(Arc(arc.resistance * ohms, arc.seconds / lowest, arc.exponent) for arc in unit.arcs)
    return replace(unit, resistance=unit.resistance * ohms, arcs=arcs, q=unit.q / (ohms * lowest**unit.exponent))


@lru_cache(maxsize=512)
def _fit_scaled(omega: bytes, impedance: bytes) -> Circuit:
    problem = _Problem(np.frombuffer(omega), np.frombuffer(impedance, np.complex64).astype(complex))
    best, count = problem.solve(0), 2 * len(problem.measured)
    for arcs in range(1, _MOST_ARCS + 1):
        if count < 2 * (3 + 3 * arcs) or 4 * best.cost < count * _EXACT**2:
            break
        richer = problem.solve(arcs)
        # The Bayesian information criterion, for the unknowns that the arcs add.
        if richer.cost < best.cost * count ** ((len(best.x) - len(richer.x)) / count):
            best = richer
    x = best.x.tolist()
    arcs_found = [Arc(r, math.exp(t), a) for r, t, a in best.x[3:].reshape(-1, 3).tolist()]
    arcs_found.sort(key=lambda arc: arc.seconds)
    relative_error, exponent_error = _errors(best.x, problem.jacobian(best.x), best.fun)
    rms = math.sqrt(4 * best.cost / count)
    return Circuit(x[0], tuple(arcs_found), math.exp(-x[1]), x[2], exponent_error, relative_error, rms)


def _errors(x: np.ndarray, jacobian: np.ndarray, residuals: np.ndarray) -> tuple[float, float]:
    """The standard errors of ln C and of the exponent, to first order."""
    total, exponent = max(x[0] + x[3::3].sum(), 1e-12), x[2]
    # ln C = (−x[1] + (1 − α) ln R)/α
    slopes = np.zeros((2, len(x)))
    slopes[0, 0::3] = (1 - exponent) / (exponent * total)
    slopes[0, 1:3] = -1 / exponent, (x[1] - math.log(total)) / exponent**2
    slopes[1, 2] = 1
    norms = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-100)
    influence = (slopes / norms) @ np.linalg.pinv(jacobian / norms, 1e-9)
    noise = math.sqrt(residuals @ residuals / (len(residuals) - len(x)))
    first, second = noise * np.linalg.norm(influence, axis=1)
    return float(first), float(second)
