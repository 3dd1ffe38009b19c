"""Two ways to measure the potential of the bulk, L/4 < z < 3L/8. Lengths are in units of the depth.

No place along the wall is special, so either reading, averaged over every place where the probe could stand,
is a sum over the ions of a function of height alone. That average has the mean of a probe that stays put and
less noise, and it costs one look-up an ion.
"""

from functools import cache

import numpy as np

from ocpcore.simulation.jit import kernel
from ocpcore.simulation.liquid.ewald import SIDE, Singles
from ocpcore.units import Floats

BULK = (1 / 2, 3 / 4)
_HEIGHTS = 1025
_PLANES = 128


def _square_mean(height: Floats) -> Floats:
    """The mean of 1/r over a square the size of the cell, from a point above its centre."""
    half = SIDE / 2
    solid_angle = 4 * np.arctan2(half**2, abs(height) * np.sqrt(2 * half**2 + height**2))
    return np.asarray((8 * half * np.arcsinh(half / np.hypot(half, height)) - abs(height) * solid_angle) / SIDE**2)


@cache
def response(probe: str) -> Floats:
    """What the probe reads for a unit charge and its image, at even heights from the metal to the wall."""
    z = np.linspace(0, 1, _HEIGHTS)[:, None]
    planes = BULK[0] + (BULK[1] - BULK[0]) * (np.arange(_PLANES) + 0.5) / _PLANES
    if probe == "plane":
        return np.asarray(4 * np.pi / SIDE**2 * np.minimum(z, planes).mean(axis=1))
    return np.asarray((_square_mean(planes - z) - _square_mean(planes + z)).mean(axis=1))


@kernel
def record(heights: Singles, cations: int, response: Floats, readings: Floats, profile: Singles) -> None:
    """Add up, by species: a probe's `response`, and a histogram of heights."""
    for row in range(heights.shape[0]):
        for i in range(heights.shape[1]):
            species, z = 0 if i < cations else 1, np.float64(heights[row, i])
            place = z * (len(response) - 1)
            below = int(place)
            readings[species] += response[below] + (place - below) * (response[below + 1] - response[below])
            profile[species, int(z * profile.shape[1])] += 1
