"""Bound ions as a two-dimensional fluid with pair energy 1/2r³, at any temperature.

The free energy per area is f = nT(ln(n/N) − 1) + n u_dd φ(t), with t = T/u_dd(n). The form of φ is exact in
both limits: the harmonic crystal of eq. 50 at small t, and the virial term of eq. 53 at large t. Between them
it is a least-squares fit to the simulated energy per ion, φ − tφ′, good to 0.1%. Melting is smoothed over.
"""

import math
from functools import cache

import numpy as np
import scipy  # its parts load on first use

from ocpcore.theory.closed_forms import ALPHA, VIRIAL, Values, dipole_energy
from ocpcore.units import Floats

# Terms weight × (t + shift)^power. The last weight makes φ(0) = α.
_FITTED = ((VIRIAL * 2 ** (2 / 3), 0.39569, 1 / 3), (-0.0020962, 0.018316, -1.0))
_LAST_SHIFT = 3.2476
_LAST_WEIGHT = (ALPHA - sum(weight * shift**power for weight, shift, power in _FITTED)) * _LAST_SHIFT ** (1 / 3)
_POWERS = (*_FITTED, (_LAST_WEIGHT, _LAST_SHIFT, -1 / 3))
_HARMONIC_SHIFT = 0.73248

_LOG_T_RANGE = 60.0


def excess(t: Floats) -> tuple[Floats, Floats, Floats]:
    """φ, tφ′ and t²φ″."""
    # The crystal's −t ln t, in a form that dies away in the gas.
    share = t / (t + _HARMONIC_SHIFT)
    rest = 1 - share
    logarithm = t * np.log1p(_HARMONIC_SHIFT / t)
    value = logarithm - _HARMONIC_SHIFT * share
    first = logarithm - _HARMONIC_SHIFT * share * (1 + rest)
    second = _HARMONIC_SHIFT * share * rest * (2 * share - 1)
    for weight, shift, power in _POWERS:
        term, share = weight * (t + shift) ** power, t / (t + shift)
        value = value + term
        first = first + power * term * share
        second = second + power * (power - 1) * term * share**2
    return value, first, second


def free_energy(bound: Floats, density: float, temperature: Values) -> tuple[Floats, Floats, Floats]:
    """f, f′ and n f″ for n > 0 and T > 0."""
    repulsion = dipole_energy(bound)
    value, first, second = excess(temperature / repulsion)
    ideal = temperature * np.log(bound / density)
    return (
        bound * (ideal - temperature + repulsion * value),
        ideal + repulsion * (2.5 * value - 1.5 * first),
        temperature + repulsion * (3.75 * (value - first) + 2.25 * second),
    )


@cache
def _inverse() -> "scipy.interpolate.CubicSpline":
    """ln n and ln(n f″/T) against asinh(f′/T) at T = N = 1. Scaling carries it to every other T and N."""
    log_bound = np.linspace(-_LOG_T_RANGE, _LOG_T_RANGE, 6001) / 1.5
    _, potential, stiffness = free_energy(np.exp(log_bound), 1.0, 1.0)
    return scipy.interpolate.CubicSpline(np.arcsinh(potential), np.column_stack([log_bound, np.log(stiffness)]))


def bound_ions(chemical_potential: Floats, density: float, temperature: Values) -> tuple[Floats, Floats]:
    """The n at which f′(n) is the chemical potential, and 1/f″(n)."""
    log_scale = 2 / 3 * np.log(temperature)
    scaled = chemical_potential / temperature + math.log(density) - log_scale
    ideal = np.minimum(scaled + _LOG_T_RANGE / 2, 0)  # so dilute that the gas is ideal
    values = _inverse()(np.arcsinh(np.maximum(scaled, -_LOG_T_RANGE / 2)))
    bound = np.exp(values[..., 0] + log_scale + ideal)
    return bound, bound / temperature * np.exp(-values[..., 1])
