"""The Coulomb potential in a cell that repeats along x and y."""

import itertools
import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erf, erfc, erfcx

from ocpcore.units import Floats

# With lengths in units of the side, these leave both halves of the Ewald sum within 1e-10.
_SPLIT = 2.0
_COPIES = 2
_WAVES = 3


def ewald_remainder(dx: ArrayLike, dy: ArrayLike, dz: ArrayLike, side: float) -> Floats:
    """What all other copies of a unit charge add to its 1/r, for |dx|, |dy| ≤ side/2. It is smooth.

    This is Parry's two-dimensional Ewald sum. Far from the plane the whole potential is −2π|z|/side².
    The arguments broadcast, and each factor is computed on its own axes only.
    """
    x, y, z = (np.abs(np.asarray(length, dtype=float)) / side for length in (dx, dy, dz))
    nearest = np.maximum(np.sqrt(x**2 + y**2 + z**2), 1e-30)
    total = -erf(_SPLIT * nearest) / nearest
    for i, j in itertools.product(range(-_COPIES, _COPIES + 1), repeat=2):
        if i or j:
            distance = np.sqrt((x + i) ** 2 + (y + j) ** 2 + z**2)
            total = total + erfc(_SPLIT * distance) / distance
    gaussian = np.exp(-((_SPLIT * z) ** 2))
    total = total - 2 * math.pi * z * erf(_SPLIT * z) - 2 * math.sqrt(math.pi) / _SPLIT * gaussian
    for i, j in itertools.product(range(_WAVES + 1), repeat=2):
        if i or j:
            wave = 2 * math.pi * math.hypot(i, j)
            half = wave / (2 * _SPLIT)
            height = erfcx(half + _SPLIT * z) * gaussian * math.exp(-(half**2))
            height = height + np.exp(-wave * z) * erfc(half - _SPLIT * z)
            mirrors = 4 if i and j else 2
            ripple = np.cos(2 * math.pi * i * x) * np.cos(2 * math.pi * j * y)
            total = total + mirrors * math.pi / wave * ripple * height
    return np.asarray(total / side)


def potential(dx: ArrayLike, dy: ArrayLike, dz: ArrayLike, side: float, sums: str) -> Floats:
    """The potential of a unit charge at an offset from it. At no offset only its copies count."""
    x, y = (np.asarray(d, dtype=float) - side * np.round(np.divide(d, side)) for d in (dx, dy))
    distance = np.sqrt(x**2 + y**2 + np.square(dz))
    nearest = np.divide(1, distance, out=np.zeros_like(distance), where=distance > 0)
    return np.asarray(nearest + ewald_remainder(x, y, dz, side) if sums == "ewald" else nearest)
