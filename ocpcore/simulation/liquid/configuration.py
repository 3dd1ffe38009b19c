"""The ions with everything that is kept up to date as they move, and the energy of moving one."""

from typing import NamedTuple

import numpy as np

from ocpcore.simulation.jit import fused, inline, kernel
from ocpcore.simulation.liquid import contacts, ewald, pairs, waves
from ocpcore.simulation.liquid.ewald import VERTICAL_WAVES, Singles
from ocpcore.simulation.liquid.lanes import load, store
from ocpcore.simulation.liquid.pairs import CHARGE, FELT, PARKED, Single, Smeared, X, Y, Z
from ocpcore.units import Floats


class Configuration(NamedTuple):
    """See `pairs` for `ions`, `contacts` for `near`, and `waves` for `amplitudes`, `shapes` and `field`.

    `radii` is by species. The last of `shapes` and the first of `terms` belong to the place that was last tried.
    """

    ions: Singles
    cations: int
    size: int
    radii: Singles
    near: contacts.Bits
    smeared: Smeared
    weights: Singles
    amplitudes: Singles
    shapes: Singles
    terms: Singles
    field: Singles


def build(positions: Floats, charges: Floats, radii: Floats, cations: int, sums: str) -> Configuration:
    """From each ion's centre, charge and radius. FELT is left for `refresh` or the caller to fill in."""
    ions = pairs.arrange(positions, charges, radii)
    size, singles = len(positions), radii[[0, -1]].astype(Single)
    smeared, weights = ewald.tables(sums)
    amplitudes, shapes = np.zeros_like(weights), np.zeros((size + 1, 3, VERTICAL_WAVES), Single)
    if len(weights):
        _raise_waves(ions, amplitudes, shapes)
    near, terms = contacts.index(ions, size, singles), np.zeros((2, ions.shape[1]), Single)
    return Configuration(
        ions, cations, size, singles, near, smeared, weights, amplitudes, shapes, terms, np.zeros_like(weights)
    )


@kernel
def _raise_waves(ions: Singles, amplitudes: Singles, shapes: Singles) -> None:
    for i in range(len(shapes) - 1):
        waves.set_shape(shapes, i, ions[X, i], ions[Y, i], ions[Z, i])
        waves.add(amplitudes, shapes, i, ions[CHARGE, i])


@inline
def _potential_without(state: Configuration, i: int, x: Single, y: Single, z: Single, row: int) -> Single:
    height, state.ions[Z, i] = state.ions[Z, i], PARKED
    found = pairs.potential(state.ions, x, y, z, state.smeared, len(state.weights) > 0, state.terms[row])
    state.ions[Z, i] = height
    return found


@kernel
def refresh(state: Configuration) -> float:
    """Sum FELT afresh, and return the energy, Eq. 66."""
    ions, total = state.ions, 0.0
    for k in range(len(state.weights)):
        total += 0.5 * state.weights[k] * state.amplitudes[k] ** 2
    for i in range(state.size):
        ions[FELT, i] = _potential_without(state, i, ions[X, i], ions[Y, i], ions[Z, i], 0)
        own = pairs.own_image(ions[Z, i], state.smeared, len(state.weights) > 0)
        total += ions[CHARGE, i] * (0.5 * ions[FELT, i] + ions[CHARGE, i] * own)
    return total


@fused
def attempt(state: Configuration, i: int, x: Single, y: Single, z: Single) -> tuple[float, Single]:
    """The work of moving an ion to a place, and what it would feel there."""
    ions, split = state.ions, len(state.weights) > 0
    charge, felt = ions[CHARGE, i], _potential_without(state, i, x, y, z, 0)
    own = pairs.own_image(z, state.smeared, split) - pairs.own_image(ions[Z, i], state.smeared, split)
    work = np.float64(charge * (felt - ions[FELT, i] + charge * own))
    if split:
        waves.set_shape(state.shapes, state.size, x, y, z)
        work += waves.work(state.weights, state.amplitudes, state.shapes, i, state.size, charge)
    return work, felt


@fused
def move(state: Configuration, i: int, x: Single, y: Single, z: Single, felt: Single) -> None:
    """Carry out the last `attempt`."""
    ions, shapes, terms, charge = state.ions, state.shapes, state.terms, state.ions[CHARGE, i]
    _potential_without(state, i, ions[X, i], ions[Y, i], ions[Z, i], 1)
    for j in range(ions.shape[1]):
        ions[FELT, j] += charge * (terms[0, j] - terms[1, j])
    contacts.toggle(state.near, ions, state.radii, i)
    ions[X, i], ions[Y, i], ions[Z, i], ions[FELT, i] = x, y, z, felt
    contacts.toggle(state.near, ions, state.radii, i)
    if len(state.weights):
        waves.add(state.amplitudes, shapes, i, -charge)
        waves.add(state.amplitudes, shapes, state.size, charge)
        for axis in range(3):
            store(shapes, 3 * i + axis, load(shapes, 3 * state.size + axis))


@fused
def site_energies(state: Configuration, first: int, energies: Singles) -> None:
    """How much the energy would fall without each of the like ions from `first` on."""
    ions, split = state.ions, len(state.weights) > 0
    charge, heights, felt = ions[CHARGE, first], ions[Z, first:], ions[FELT, first:]
    for k in range(len(energies)):
        energies[k] = charge * (felt[k] + charge * pairs.own_image(heights[k], state.smeared, split))
    if split:
        waves.add_shares(state.weights, state.amplitudes, state.shapes, first, charge, state.field, energies)
