"""The lattice's energies, tabulated once for each cell."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.periodic import potential
from ocpcore.units import IMAGE_VOLTAGE, Floats

Integers = NDArray[np.int32]

# Integer energies stay within ±FULL_SCALE. An ion adds OWN to its own site, which marks the site as taken.
FULL_SCALE = 2**29 - 2**20
OWN = 2**30


@dataclass(frozen=True)
class Tables:
    """A site's number is (x·side + y)·depth + z.

    `pair[z1, Δx, Δy, z2]` is the energy of two ions, and `single[z]` that of one ion with its image, its copies
    and the background. The kernels use both as integers, in steps of `quantum`: sums are then exact, and
    cheap to vectorise. `shifted` is `pair` over |Δx|, flat, with the Δy axis doubled so that a whole plane of sites
    is one run in memory wherever the ion is. `empty` is `single` for every site, and `places` each site's x, y, z.
    """

    pair: Floats
    single: Floats
    quantum: float
    shifted: Integers
    empty: Integers
    places: NDArray[np.int16]


@lru_cache(maxsize=4)
def tables(side: int, depth: int, neutral: int, most: int, gamma: float, sums: str) -> Tables:
    """For a cell whose background neutralises `neutral` ions, and which holds `most` ions at most."""
    offsets, layers = np.arange(side), np.arange(depth)
    by_height = potential(offsets[:, None, None], offsets[:, None], np.arange(2 * depth), side, sums)
    direct, image = np.abs(layers[:, None] - layers), layers[:, None] + layers + 1
    pair = (by_height[:, :, direct] - by_height[:, :, image]).transpose(2, 0, 1, 3).copy()
    background = -neutral / (side * side * depth) * pair.sum(axis=(1, 2, 3))
    single = pair[layers, 0, 0, layers] / 2 + background
    single[0] -= (gamma - 1) * IMAGE_VOLTAGE
    pair[layers, 0, 0, layers] = 0
    strongest = np.sort(np.abs(pair).reshape(depth, -1))[:, -most:].sum(axis=1).max()
    quantum = float(np.abs(single).max() + strongest) / FULL_SCALE
    steps = np.rint(pair / quantum).astype(np.int32)
    steps[layers, 0, 0, layers] = OWN
    empty = np.tile(np.rint(single / quantum).astype(np.int32), side * side)
    places = np.indices((side, side, depth), dtype=np.int16).reshape(3, -1).T.copy()
    return Tables(pair, single, quantum, np.tile(steps[:, : side // 2 + 1], (1, 1, 2, 1)).ravel(), empty, places)
