"""Metropolis moves of charged hard spheres at a metal wall, with lengths in units of the cell's depth.

`ions` has the rows X, Y, Z, CHARGE and RADIUS in single precision, which doubles the pairs that one
instruction handles. Cations come first. Spare columns, parked far away, round the rows up to whole vectors.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.jit import inline, kernel, uniform
from ocpcore.simulation.liquid.ewald import FAR_PLANE, LATERAL_WAVES, SIDE, VERTICAL_WAVES, Singles
from ocpcore.units import Floats

X, Y, Z, CHARGE, RADIUS = range(5)
TRIED, EVALUATED, ACCEPTED = range(3)

Single = np.float32
Smeared = tuple[Single, ...]

_VECTOR = 16
# At this height an ion touches nothing, and it cancels its own image.
_PARKED = Single(1e9)
_ONE = Single(1)
_SIDE = Single(SIDE)
_SHEET = LATERAL_WAVES * VERTICAL_WAVES


def arrange(positions: Floats, charges: Floats, radii: Floats) -> Singles:
    """The `ions` array, from centres of shape (count, 3)."""
    count = len(charges)
    ions = np.zeros((5, -(-count // _VECTOR) * _VECTOR), Single)
    ions[Z] = _PARKED
    ions[:, :count] = np.vstack([positions.T, charges, radii])
    return ions


@inline
def _lateral_square(dx: Single, dy: Single) -> Single:
    """The squared distance along the wall to the nearest copy."""
    across = min(abs(dx), _SIDE - abs(dx))
    along = min(abs(dy), _SIDE - abs(dy))
    return across * across + along * along


@kernel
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


@kernel
def overlaps(ions: Singles, x: Single, y: Single, z: Single, radius: Single) -> bool:
    """Whether a sphere would cut any ion. No early exit: the whole row, vectorised, is faster."""
    hits = np.int32(0)
    for j in range(ions.shape[1]):
        dz, contact = ions[Z, j] - z, ions[RADIUS, j] + radius
        square = _lateral_square(ions[X, j] - x, ions[Y, j] - y) + dz * dz
        hits = np.int32(hits + np.int32(square < contact * contact))
    return bool(hits > 0)


@kernel
def pair_potential(ions: Singles, x: Single, y: Single, z: Single, smeared: Smeared, split: bool) -> Single:
    """The potential at a point from the nearest copy of every ion and of its image."""
    total = Single(0)
    for j in range(ions.shape[1]):
        lateral = _lateral_square(ions[X, j] - x, ions[Y, j] - y)
        near, far = ions[Z, j] - z, ions[Z, j] + z
        direct = _coulomb(lateral + near * near, smeared, split)
        total += ions[CHARGE, j] * (direct - _coulomb(lateral + far * far, smeared, split))
    return total


@inline
def _own_image(z: Single, smeared: Smeared, split: bool) -> float:
    """The energy of a unit charge with its image, and without what the waves make it feel of itself."""
    itself = _smeared_potential(Single(0), smeared) if split else Single(0)
    return -0.5 * (_coulomb(Single(4) * z * z, smeared, split) + itself)


@kernel
def _shapes(x: Single, y: Single, z: Single, shapes: Singles, first: int) -> None:
    """Write the waves' factors along x, y and z to three rows, by recurrence from one sine and cosine."""
    for row, place in ((first, x), (first + 1, y)):
        angle = Single(2 * math.pi / SIDE) * place
        cosine, sine = np.cos(angle), np.sin(angle)
        real, imaginary = _ONE, Single(0)
        shapes[row, 0] = 1
        for n in range(1, LATERAL_WAVES, 2):
            real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
            shapes[row, n], shapes[row, n + 1] = real, imaginary
    angle = Single(math.pi / FAR_PLANE) * z
    cosine, sine = np.cos(angle), np.sin(angle)
    real, imaginary = _ONE, Single(0)
    shapes[first + 2, 0] = z
    for n in range(1, VERTICAL_WAVES):
        real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
        shapes[first + 2, n] = imaginary


@kernel
def _wave_change(shapes: Singles, gained: Single, lost: Single, sheets: Singles, change: Singles) -> None:
    """How the waves change when a charge appears with the first three `shapes` and one leaves the rest."""
    for j in range(LATERAL_WAVES):
        new, old = gained * shapes[1, j], lost * shapes[4, j]
        for k in range(shapes.shape[1]):
            sheets[0, j * VERTICAL_WAVES + k] = new * shapes[2, k]
            sheets[1, j * VERTICAL_WAVES + k] = old * shapes[5, k]
    for i in range(LATERAL_WAVES):
        new, old = shapes[0, i], shapes[3, i]
        for k in range(_SHEET):
            change[i * _SHEET + k] = new * sheets[0, k] - old * sheets[1, k]


@kernel
def _wave_work(weights: Singles, waves: Singles, change: Singles) -> Single:
    total = Single(0)
    for k in range(len(weights)):
        total += weights[k] * change[k] * (waves[k] + Single(0.5) * change[k])
    return total


@kernel
def _add(waves: Singles, change: Singles) -> None:
    for k in range(len(waves)):
        waves[k] += change[k]


@kernel
def _scratch(weights: Singles) -> tuple[Singles, Singles, Singles]:
    return np.zeros((6, VERTICAL_WAVES), Single), np.zeros((2, _SHEET), Single), np.zeros_like(weights)


@kernel
def _waves(ions: Singles, count: int, weights: Singles) -> Singles:
    """The amplitude of each wave."""
    waves = np.zeros_like(weights)
    shapes, sheets, change = _scratch(weights)
    for i in range(count if len(weights) else 0):
        _shapes(ions[X, i], ions[Y, i], ions[Z, i], shapes, np.int64(0))
        _wave_change(shapes, ions[CHARGE, i], Single(0), sheets, change)
        _add(waves, change)
    return waves


@kernel
def energy(ions: Singles, count: int, smeared: Smeared, weights: Singles) -> float:
    """Eq. 66, summed afresh."""
    split = len(weights) > 0
    total = float(_wave_work(weights, np.zeros_like(weights), _waves(ions, count, weights)))
    for i in range(count):
        z, charge = ions[Z, i], ions[CHARGE, i]
        ions[Z, i] = _PARKED
        total += 0.5 * charge * pair_potential(ions, ions[X, i], ions[Y, i], z, smeared, split)
        total += charge * charge * _own_image(z, smeared, split)
        ions[Z, i] = z
    return total


@inline
def _wrapped(place: float) -> Single:
    return Single(place - SIDE * np.floor(place / SIDE))


@kernel
def sample(
    ions: Singles,
    cations: int,
    count: int,
    smeared: Smeared,
    weights: Singles,
    temperature: float,
    steps: Floats,
    hops: float,
    interval: int,
    heights: Singles,
    tally: NDArray[np.int64],
    random: NDArray[np.uint64],
) -> float:
    """Move the ions, and return the change in energy.

    After each `interval` moves, the next row of `heights` gets every ion's z. A move shifts one ion by up to
    its species' step along each axis; a share `hops` of the moves aims anywhere in the cell. `tally` counts
    the moves TRIED, EVALUATED and ACCEPTED for cation steps, anion steps and hops.
    """
    split = len(weights) > 0
    waves = _waves(ions, count, weights)
    shapes, sheets, change = _scratch(weights)
    total = 0.0
    for row in range(len(heights)):
        for _ in range(interval):
            i = int(uniform(random) * count)
            x, y, z = ions[X, i], ions[Y, i], ions[Z, i]
            charge, radius = ions[CHARGE, i], ions[RADIUS, i]
            if uniform(random) < hops:
                kind = 2
                new_x, new_y = Single(SIDE * uniform(random)), Single(SIDE * uniform(random))
                new_z = Single(radius + (1 - 2 * radius) * uniform(random))
            else:
                kind = 0 if i < cations else 1
                new_x = _wrapped(x + steps[kind] * (2 * uniform(random) - 1))
                new_y = _wrapped(y + steps[kind] * (2 * uniform(random) - 1))
                new_z = Single(z + steps[kind] * (2 * uniform(random) - 1))
            tally[kind, TRIED] += 1
            if new_z < radius or new_z > _ONE - radius:
                continue
            ions[Z, i] = _PARKED
            if not overlaps(ions, new_x, new_y, new_z, radius):
                tally[kind, EVALUATED] += 1
                work = charge * (
                    pair_potential(ions, new_x, new_y, new_z, smeared, split)
                    - pair_potential(ions, x, y, z, smeared, split)
                    + charge * (_own_image(new_z, smeared, split) - _own_image(z, smeared, split))
                )
                if split:
                    _shapes(new_x, new_y, new_z, shapes, np.int64(0))
                    _shapes(x, y, z, shapes, np.int64(3))
                    _wave_change(shapes, charge, charge, sheets, change)
                    work += _wave_work(weights, waves, change)
                if work <= 0 or uniform(random) < math.exp(-work / temperature):
                    tally[kind, ACCEPTED] += 1
                    total += work
                    _add(waves, change)
                    ions[X, i], ions[Y, i], z = new_x, new_y, new_z
            ions[Z, i] = z
        for i in range(count):
            heights[row, i] = ions[Z, i]
    return total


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
