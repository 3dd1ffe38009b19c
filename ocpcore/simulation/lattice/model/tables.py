"""The lattice's energies, tabulated once for each cell."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.lattice.model.cache import cached_by_size
from ocpcore.simulation.periodic import potential
from ocpcore.units import IMAGE_VOLTAGE, Floats

Integers = NDArray[np.int32]

# Integer energies stay within ±FULL_SCALE. An ion adds OWN to its own site, which marks the site as taken.
FULL_SCALE = 2**29 - 2**20
OWN = 2**30
TAKEN = OWN // 2


@dataclass(frozen=True)
class Tables:
    """A site's number is (x·side + y)·depth + z.

    `pair[z1, |Δx|, |Δy|, z2]` is the energy of two ions, and `single[z]` that of one ion with its image, its copies
    and the background. The kernels use both as integers, in steps of `quantum`: sums are then exact, and
    cheap to vectorise.
    """

    side: int
    depth: int
    pair: Floats
    single: Floats
    quantum: float

    @cached_property
    def places(self) -> NDArray[np.int16]:
        """Each site's x, y and z."""
        return np.indices((self.side, self.side, self.depth), dtype=np.int16).reshape(3, -1).T.copy()

    @cached_property
    def alone(self) -> Integers:
        """`single` in quanta."""
        return np.rint(self.single / self.quantum).astype(np.int32)

    @cached_property
    def folded(self) -> Integers:
        """`pair` in quanta."""
        steps = np.rint(self.pair / self.quantum).astype(np.int32)
        steps[range(self.depth), 0, 0, range(self.depth)] = OWN
        return steps

    @cached_property
    def shifted(self) -> Integers:
        """`folded`, flat, with Δy unfolded twice over: a plane of sites is then one run in memory wherever the ion
        is. A plane of zeros ends it."""
        planes = self.folded[:, :, np.tile(nearest(np.arange(self.side), self.side), 2)]
        return np.append(planes, np.zeros(self.side * self.depth, np.int32))


def nearest(offset: NDArray[np.integer], side: int) -> NDArray[np.integer]:
    """The distance to the nearest copy, along one axis."""
    return np.asarray(np.minimum(offset % side, -offset % side))


@cached_by_size(250e6, lambda made: 4 * made.pair.nbytes)  # with the integer tables that come from it
def tables(side: int, depth: int, neutral: int, most: int, gamma: float, sums: str) -> Tables:
    """For a cell whose background neutralises `neutral` ions, and which holds `most` ions at most."""
    offsets, layers, unfold = np.arange(side // 2 + 1), np.arange(depth), nearest(np.arange(side), side)
    by_height = potential(offsets[:, None, None], offsets[:, None], np.arange(2 * depth), side, sums)
    direct, image = np.abs(layers[:, None] - layers), layers[:, None] + layers + 1
    pair = (by_height[:, :, direct] - by_height[:, :, image]).transpose(2, 0, 1, 3).copy()
    copies = np.bincount(unfold)
    background = -neutral / (side * side * depth) * np.einsum("zxy,x,y->z", pair.sum(axis=3), copies, copies)
    single = pair[layers, 0, 0, layers] / 2 + background
    single[0] -= (gamma - 1) * IMAGE_VOLTAGE
    pair[layers, 0, 0, layers] = 0
    strongest = max(np.sort(np.abs(row[unfold][:, unfold]), axis=None)[-most:].sum() for row in pair)
    return Tables(side, depth, pair, single, float(np.abs(single).max() + strongest) / FULL_SCALE)
