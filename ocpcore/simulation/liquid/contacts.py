"""Whether a sphere would cut an ion, found from the few ions near it. Lengths are in units of the depth.

The cell is cut into slices along each axis. `near[species, axis, slice]` has a bit for each ion that a sphere
of that species could touch from that slice. Only ions whose bits are set along all three axes need a look.
"""

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from ocpcore.simulation.jit import fused, inline, kernel
from ocpcore.simulation.liquid.ewald import SIDE, Singles
from ocpcore.simulation.liquid.pairs import RADIUS, Single, X, Y, Z, lateral_square

Bits = NDArray[np.uint64]

_SLICES = 32
# Room for rounding to single precision.
_MARGIN = 1e-5


@inline
def _slice(place: float) -> int:
    return math.floor(place * (_SLICES / SIDE))


@fused
def toggle(near: Bits, ions: Singles, radii: Singles, i: int) -> None:
    """Enter an ion where it stands, or strike it out if it is entered there."""
    word, bit = i >> 6, np.uint64(1) << np.uint64(i & 63)
    for species in range(2):
        reach = ions[RADIUS, i] + radii[species] + _MARGIN
        for axis in range(3):
            for k in range(_slice(ions[axis, i] - reach), _slice(ions[axis, i] + reach) + 1):
                near[species, axis, k & (_SLICES - 1), word] ^= bit


@kernel
def index(ions: Singles, count: int, radii: Singles) -> Bits:
    """The table `near`, for species of two `radii`."""
    near = np.zeros((2, 3, _SLICES, (count + 63) >> 6), np.uint64)
    for i in range(count):
        toggle(near, ions, radii, i)
    return near


@inline
def overlaps(
    near: Bits, ions: Singles, radii: Singles, species: int, x: Single, y: Single, z: Single, spared: int
) -> bool:
    """Whether a sphere of a species would cut any ion but `spared`."""
    a, b, c = _slice(x) & (_SLICES - 1), _slice(y) & (_SLICES - 1), _slice(z) & (_SLICES - 1)
    word, hit = 0, False
    while word < near.shape[3] and not hit:
        bits = near[species, X, a, word] & near[species, Y, b, word] & near[species, Z, c, word]
        while bits and not hit:
            j = np.uint64(word << 6) + np.uint64(trailing_zeros(bits))
            bits &= bits - np.uint64(1)
            dz, contact = ions[Z, j] - z, ions[RADIUS, j] + radii[species]
            square = lateral_square(ions[X, j] - x, ions[Y, j] - y) + dz * dz
            hit = (square < contact * contact) & (np.int64(j) != spared)
        word += 1
    return hit
