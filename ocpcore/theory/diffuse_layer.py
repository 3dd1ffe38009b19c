"""Poisson–Boltzmann layers. Each function gives the charge m that the layer balances, and dm/dψ."""

import math

import numpy as np

from ocpcore.theory.closed_forms import Values
from ocpcore.units import Floats

_LARGEST_EXPONENT = 300.0


def one_component(potential: Floats, density: float, temperature: Values) -> tuple[Floats, Floats]:
    """Cations on a fixed background, one to a site at most. At T → 0 and ψ > 0 it is eq. 5's depletion layer."""
    u = potential / temperature
    # Beyond this every site is full, and the pressure is linear in ψ.
    capped = np.minimum(-u, _LARGEST_EXPONENT)
    surplus = density * np.expm1(capped)
    pressure = density * u + np.log1p(surplus) + (-u - capped)
    slope = -(1 - density) * surplus / (1 + surplus)
    return _layer(u, pressure, slope, density * (1 - density), temperature)


def two_component(
    potential: Floats, density: float, temperature: Values, valence: int, crowded: bool
) -> tuple[Floats, Floats]:
    """A Z:1 electrolyte: Gouy–Chapman's point ions or, if `crowded`, the Bikerman–Kornyshev lattice gas."""
    u = potential / temperature
    largest = np.maximum(-u, u / valence)
    overflow = np.maximum(largest - _LARGEST_EXPONENT, 0)
    capped = np.clip(u, -_LARGEST_EXPONENT, _LARGEST_EXPONENT * valence)
    cations, anions = np.expm1(-capped), np.expm1(capped / valence)
    pressure, slope = density * (cations + valence * anions), density * (anions - cations)
    if crowded:
        pressure, slope = np.log1p(pressure) + overflow, slope / (1 + pressure)
    return _layer(u, pressure, slope, density * (1 + 1 / valence), temperature)


def _layer(
    u: Floats, pressure: Floats, slope: Floats, curvature: float, temperature: Values
) -> tuple[Floats, Floats]:
    """From P/T, with its first and (at zero) second derivative in u = ψ/T, by 2πm² = P."""
    linear = np.abs(u) < 1e-7  # where the pressure is lost to rounding
    root = np.where(linear, np.abs(u) * math.sqrt(curvature / 2), np.sqrt(np.abs(pressure)))
    rise = np.where(linear, math.sqrt(curvature / 2), np.abs(slope) / (2 * np.maximum(root, 1e-300)))
    scale = np.sqrt(temperature / (2 * math.pi))
    return np.copysign(root * scale, u), rise * scale / temperature
