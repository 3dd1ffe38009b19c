"""The long-ranged half of the Ewald sum: standing waves, each a product of factors along x, y and z.

`shapes[i]` holds the three rows of factors at the place of ion i. The waves along z fill one vector.
"""

import math

import numpy as np

from ocpcore.simulation.jit import fused, inline
from ocpcore.simulation.liquid.ewald import FAR_PLANE, LATERAL_WAVES, SIDE, VERTICAL_WAVES, Singles
from ocpcore.simulation.liquid.lanes import load, spread, store, summed

Single = np.float32


@fused
def set_shape(shapes: Singles, i: int, x: Single, y: Single, z: Single) -> None:
    """Write the factors at a point, by recurrence from one sine and cosine along each axis."""
    for axis, place in ((0, x), (1, y)):
        angle = Single(2 * math.pi / SIDE) * place
        cosine, sine = np.cos(angle), np.sin(angle)
        real, imaginary = Single(1), Single(0)
        shapes[i, axis, 0] = 1
        for n in range(1, LATERAL_WAVES, 2):
            real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
            shapes[i, axis, n], shapes[i, axis, n + 1] = real, imaginary
    angle = Single(math.pi / FAR_PLANE) * z
    cosine, sine = np.cos(angle), np.sin(angle)
    real, imaginary = Single(1), Single(0)
    shapes[i, 2, 0] = z
    for n in range(1, VERTICAL_WAVES):
        real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
        shapes[i, 2, n] = imaginary


@fused
def add(amplitudes: Singles, shapes: Singles, i: int, charge: Single) -> None:
    """Add the waves of a charge."""
    upright = spread(charge) * load(shapes, 3 * i + 2)
    for m in range(LATERAL_WAVES):
        sheet = spread(shapes[i, 0, m]) * upright
        for n in range(LATERAL_WAVES):
            row = m * LATERAL_WAVES + n
            store(amplitudes, row, load(amplitudes, row) + spread(shapes[i, 1, n]) * sheet)


@fused
def work(weights: Singles, amplitudes: Singles, shapes: Singles, old: int, new: int, charge: Single) -> Single:
    """The change in the waves' energy if a charge went from one shape to another."""
    gained, lost = spread(charge) * load(shapes, 3 * new + 2), spread(charge) * load(shapes, 3 * old + 2)
    total = spread(0)
    for m in range(LATERAL_WAVES):
        comes, goes, part = spread(shapes[new, 0, m]) * gained, spread(shapes[old, 0, m]) * lost, spread(0)
        for n in range(LATERAL_WAVES):
            row = m * LATERAL_WAVES + n
            change = spread(shapes[new, 1, n]) * comes - spread(shapes[old, 1, n]) * goes
            part = part + load(weights, row) * change * (load(amplitudes, row) + spread(0.5) * change)
        total = total + part
    return summed(total)


@inline
def _potential(field: Singles, shapes: Singles, i: int) -> Single:
    total = spread(0)
    for m in range(LATERAL_WAVES):
        part = spread(0)
        for n in range(LATERAL_WAVES):
            part = part + spread(shapes[i, 1, n]) * load(field, m * LATERAL_WAVES + n)
        total = total + spread(shapes[i, 0, m]) * part
    return summed(total * load(shapes, 3 * i + 2))


@fused
def add_shares(
    weights: Singles,
    amplitudes: Singles,
    shapes: Singles,
    first: int,
    charge: Single,
    field: Singles,
    energies: Singles,
) -> None:
    """Add to `energies` what the waves would lose without each of the like ions from `first` on.

    `field` is room for the weighted amplitudes.
    """
    own = spread(0)
    for row in range(LATERAL_WAVES**2):
        store(field, row, load(weights, row) * load(amplitudes, row))
    # The squares of a cosine and its sine add up to one, so an ion's energy with itself depends on z alone.
    for m in range(0, LATERAL_WAVES, 2):
        for n in range(0, LATERAL_WAVES, 2):
            own = own + load(weights, m * LATERAL_WAVES + n)
    for k in range(len(energies)):
        upright = load(shapes, 3 * (first + k) + 2)
        itself = Single(0.5) * charge * summed(own * upright * upright)
        energies[k] += charge * (_potential(field, shapes, first + k) - itself)
