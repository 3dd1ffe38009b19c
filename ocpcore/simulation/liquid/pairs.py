"""The short-ranged half of the energy: each ion with the nearest copy of every ion and image.

`ions` has the rows X, Y, Z, CHARGE, RADIUS and FELT in single precision, which doubles the pairs that one
instruction handles. FELT is the potential at each ion from the others. Cations come first. Spare columns,
parked far away, round the rows up to whole vectors. Lengths are in units of the cell's depth.
"""

import numpy as np

from ocpcore.simulation.jit import fused, inline
from ocpcore.simulation.liquid.ewald import SIDE, Singles
from ocpcore.simulation.liquid.lanes import WIDTH
from ocpcore.units import Floats

X, Y, Z, CHARGE, RADIUS, FELT = range(6)

Single = np.float32
Smeared = tuple[Single, ...]

# At this height an ion cancels its own image.
PARKED = Single(1e9)
_ONE = Single(1)
_SIDE = Single(SIDE)


def arrange(positions: Floats, charges: Floats, radii: Floats) -> Singles:
    """The `ions` array, from centres of shape (count, 3), with FELT yet to be filled in."""
    count = len(charges)
    ions = np.zeros((6, -(-count // WIDTH) * WIDTH), Single)
    ions[Z] = PARKED
    ions[:FELT, :count] = np.vstack([positions.T, charges, radii])
    return ions


@inline
def lateral_square(dx: Single, dy: Single) -> Single:
    """The squared distance along the wall to the nearest copy."""
    across = min(abs(dx), _SIDE - abs(dx))
    along = min(abs(dy), _SIDE - abs(dy))
    return across * across + along * along


@fused
def _smeared_potential(square: Single, smeared: Smeared) -> Single:
    inside, total = _ONE - square, Single(0)
    for coefficient in smeared:
        total = total * inside + coefficient
    return total


@inline
def _coulomb(square: Single, smeared: Smeared, split: bool) -> Single:
    """1/r, less what the waves supply if the sum is split."""
    if split:
        square = min(square, _ONE)
        return _ONE / np.sqrt(square) - _smeared_potential(square, smeared)
    return _ONE / np.sqrt(square)


@fused
def potential(
    ions: Singles, x: Single, y: Single, z: Single, smeared: Smeared, split: bool, terms: Singles
) -> Single:
    """The potential at a point. `terms` gets what a unit charge at the point would add at each ion."""
    total = Single(0)
    for j in range(ions.shape[1]):
        lateral = lateral_square(ions[X, j] - x, ions[Y, j] - y)
        near, far = ions[Z, j] - z, ions[Z, j] + z
        term = _coulomb(lateral + near * near, smeared, split) - _coulomb(lateral + far * far, smeared, split)
        total += ions[CHARGE, j] * term
        terms[j] = term
    return total


@inline
def own_image(z: Single, smeared: Smeared, split: bool) -> Single:
    """The energy of a unit charge with its image, and without what the waves make it feel of itself."""
    itself = _smeared_potential(Single(0), smeared) if split else Single(0)
    return Single(-0.5) * (_coulomb(Single(4) * z * z, smeared, split) + itself)
