"""Ions beside a metal, by the method of images: one ion, two, and a whole layer. All is in reduced units."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ocpcore.system import System
from ocpcore.theory.closed_forms import Values, bound_density
from ocpcore.units import Floats

CONTACT = 0.5  # the height of an ion that touches the metal

# The nearest shells of a triangular lattice with one site per area. The next would add under 1e-10.
_SHELL_SQUARES = np.array([1, 3, 4, 7]) * 2 / math.sqrt(3)
_SHELL_SITES = np.array([6.0, 6.0, 6.0, 12.0])
# 1/r − 1/√(r² + 1) is a mixture of Gaussians exp(−t²r²). These are their t, and their shares of a sheet's 1/C.
_SHARPNESS = np.exp(np.arange(-21, 18, 0.2))
_SHARES = -np.expm1(-(_SHARPNESS**2)) / _SHARPNESS
_SHARES /= _SHARES.sum()


def binding_energy(height: Values) -> Values:
    """The work that takes an ion from this height to infinity, against the pull of its image."""
    return 1 / (4 * height)


def pair_energy(distance: Values, images: bool = True) -> Values:
    """The repulsion of two ions that touch the metal. Far apart it is eq. 7's 1/2r³; with no images it is 1/r."""
    return 1 / distance - (1 / np.hypot(distance, 2 * CONTACT) if images else 0)


def bound_spacing(system: System) -> float:
    """n0^(−1/2), the distance between bound ions. It is one diameter where eq. 12 would have them overlap."""
    return max(bound_density(system) ** -0.5, 1.0)


def induced_charge(height: Values, along: Values) -> Values:
    """The charge that an ion draws to the metal's surface, seen edge on: per length `along` it. Its total is −1."""
    return -height / (math.pi * (along**2 + height**2))


def _graininess(sharpness: Floats) -> Floats:
    """x³θ″(x)/2π, where θ(x) = Σ exp(−xr²) over the lattice: 1 for Gaussians that merge, 0 for those far apart.

    Below x = π the sum is taken over the reciprocal lattice, so a few shells always suffice.
    """
    power = np.minimum(np.maximum(sharpness, math.pi**2 / sharpness)[..., None] * _SHELL_SQUARES, 200)
    fall = np.exp(-power)
    direct = sharpness / (2 * math.pi) * ((power**2 * fall) @ _SHELL_SITES)
    reciprocal = 1 + ((power * (power - 4) + 2) * fall) @ _SHELL_SITES / 2
    return np.where(sharpness > math.pi, direct, reciprocal)


def layer_over_helmholtz(spacing: float, width: ArrayLike = 0.0) -> Values:
    """C/C_H of a cold triangular lattice of n = spacing⁻² ions per area, which touch the metal.

    Each is smeared along the metal into a Gaussian of standard deviation `width`, and 1/C = d²U/dn² at that width.
    Wide ions merge into Helmholtz's sheet. Points that are far apart give eq. 17.
    """
    smeared = _SHARPNESS**2 / (1 + (2 * np.asarray(width, dtype=float)[..., None] * _SHARPNESS) ** 2)
    return 1 / (_graininess(smeared * spacing**2) @ _SHARES)
