"""A first configuration: scatter the spheres, then push them apart. Lengths are in units of the depth."""

import math

import numpy as np

from ocpcore.simulation.jit import kernel
from ocpcore.simulation.liquid.ewald import SIDE
from ocpcore.units import Floats

# Pushing a little past contact ends in a finite number of passes, where pushing to contact never would.
_OVERSHOOT = 1.03
# Room for rounding to single precision.
_CLEARANCE = 1e-6


def scatter(radii: Floats, rng: np.random.Generator) -> Floats:
    """Random centres between the walls, overlaps and all."""
    positions = rng.random((len(radii), 3))
    positions[:, :2] *= SIDE
    positions[:, 2] = radii + (1 - 2 * radii) * positions[:, 2]
    return positions


@kernel
def _push(positions: Floats, radii: Floats, i: int, j: int) -> bool:
    """Part two spheres if they overlap, and say whether they did."""
    dx, dy = positions[j, 0] - positions[i, 0], positions[j, 1] - positions[i, 1]
    dx, dy = dx - SIDE * np.rint(dx / SIDE), dy - SIDE * np.rint(dy / SIDE)
    dz = positions[j, 2] - positions[i, 2]
    square, contact = dx * dx + dy * dy + dz * dz, radii[i] + radii[j] + _CLEARANCE
    if square >= contact * contact:
        return False
    stretch = _OVERSHOOT * contact / math.sqrt(square) - 1
    for k, share in ((i, -radii[j]), (j, radii[i])):
        shift = stretch * share / contact
        positions[k, 0] = (positions[k, 0] + shift * dx) % SIDE
        positions[k, 1] = (positions[k, 1] + shift * dy) % SIDE
        height, floor = positions[k, 2] + shift * dz, radii[k] + _CLEARANCE
        # A bounce, since spheres stopped in the plane of a wall could never push each other out of it.
        positions[k, 2] = 1 - floor - abs(1 - 2 * floor - abs(height - floor))
    return True


@kernel
def separate(positions: Floats, radii: Floats, visits: int) -> bool:
    """Push overlapping spheres apart, and say whether none is left.

    It gives up after the pass in which it has looked at `visits` boxes and spheres.
    """
    count, widest = len(radii), 0.0
    for i in range(count):
        widest = max(widest, 2 * radii[i] + _CLEARANCE)
    layers = max(1, int(min(1 / widest, (count / 4) ** (1 / 3))))
    across = 2 * layers
    first, following = np.empty((across, across, layers), np.int64), np.empty(count, np.int64)
    while visits > 0:
        first.fill(-1)
        clear = True
        # Each sphere meets those already filed in the boxes around it, and is then filed itself.
        for i in range(count):
            x, y, z = (
                int(positions[i, 0] * layers),
                int(positions[i, 1] * layers),
                int(positions[i, 2] * layers),
            )
            for near_x in range(x - 1, x + 2):
                for near_y in range(y - 1, y + 2):
                    column = first[near_x % across, near_y % across]
                    for near_z in range(max(z - 1, 0), min(z + 2, layers)):
                        j = column[near_z]
                        visits -= 1
                        while j >= 0:
                            clear &= not _push(positions, radii, i, j)
                            j = following[j]
                            visits -= 1
            following[i] = first[x % across, y % across, z]
            first[x % across, y % across, z] = i
        if clear:
            return True
    return False
