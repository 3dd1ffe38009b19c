"""Two compiled ways to know what an ion's energy is, and what it would be elsewhere. Energies are in quanta.

With a kept `field`, the energy that one more ion would have at every site, a trial costs next to nothing and an
accepted move a pass over the cell. Without it, each trial sums over the ions. The first suits a dense cell, where
few moves are accepted; the second a dilute one, which has hundreds of sites for each ion.

Unsigned indices spare the checks for negative ones, which would keep loops from vectorising.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.jit import fused, inline, lean
from ocpcore.simulation.lattice.kernels.simd import LANES, add_difference, add_lanes
from ocpcore.simulation.lattice.model.tables import OWN, Integers
from ocpcore.units import Floats

Index = Any  # a machine integer, signed or not

NOWHERE = -1
X, Y, Z, ENERGY, SPOT, NEW, OLD, NONE = range(8)


class Ions(NamedTuple):
    """A cell's ions, of which the first so many `sites` count.

    With a `field`, the `table` is `Tables.shifted`. With an empty one it is `Tables.folded`, and `rows` holds each
    ion's X, Y, Z and ENERGY, and room to work in.
    """

    side: int
    depth: int
    places: NDArray[np.int16]
    table: Integers
    alone: Integers
    field: Integers
    rows: Integers
    sites: Integers


@inline
def _source(ions: Ions, site: Index) -> tuple[Index, Index, Index]:
    """An ion's x; where the table holds its potential over its own plane; and the stride to the next plane's."""
    side, run, at = ions.side, ions.side * ions.depth, np.uint64(max(site, 0))
    start = ions.places[at, Z] * (side // 2 + 1) * 2 * run + run - ions.places[at, Y] * ions.depth
    return (np.int64(ions.places[at, X]), start, 2 * run) if site >= 0 else (0, len(ions.table) - run, 0)


@inline
def _across(x: Index, other: Index, side: int) -> Index:
    return min(abs(x - other), side - abs(x - other))


@lean
def _shift_field(
    field: Integers, table: Integers, side: int, run: int, come: tuple[int, int, int], gone: tuple[int, int, int]
) -> None:
    for x in range(side):
        plus, minus = come[1] + come[2] * _across(x, come[0], side), gone[1] + gone[2] * _across(x, gone[0], side)
        add_difference(field, x * run, table, plus, minus, run)


@inline
def _pairs(ions: Ions, count: Index, site: Index, row: int) -> Index:
    """The energy of an ion at this site. Its part with each other ion is left in a row."""
    rows, at, side, depth = ions.rows, np.uint64(site), np.int32(ions.side), np.int32(ions.depth)
    x, y, z = np.int32(ions.places[at, X]), np.int32(ions.places[at, Y]), ions.places[at, Z]
    across = np.int32(depth * (side // 2 + 1))
    layer, total = np.uint64(z * across * (side // 2 + 1)), np.int64(ions.alone[np.uint64(z)])
    # The casts keep the arithmetic 32 bits wide, and whole vectors leave no remainder.
    for j in range(np.uint64((count + 7) & -8)):
        dx, dy = np.int32(abs(np.int32(rows[X, j] - x))), np.int32(abs(np.int32(rows[Y, j] - y)))
        dx, dy = min(dx, np.int32(side - dx)), min(dy, np.int32(side - dy))
        rows[SPOT, j] = np.int32(dx * across) + np.int32(dy * depth) + rows[Z, j]
    for j in range(np.uint64(count)):
        part = ions.table[layer + np.uint32(rows[SPOT, j])]
        rows[row, j] = part
        total += part
    return total


@inline
def energy_at(ions: Ions, count: Index, site: Index) -> Index:
    """What one more ion would have here: TAKEN or more if the site is not free."""
    return np.int64(ions.field[np.uint64(site)]) if len(ions.field) else _pairs(ions, count, site, NEW)


@inline
def energy_of(ions: Ions, ion: Index) -> Index:
    """What the cell would lose with this ion."""
    ion = np.uint64(ion)
    return ions.field[np.uint64(ions.sites[ion])] - OWN if len(ions.field) else np.int64(ions.rows[ENERGY, ion])


@inline
def share_of(ions: Ions, ion: Index, site: Index) -> Index:
    """This ion's part in the last `energy_at`, which was for this site."""
    if not len(ions.field):
        return np.int64(ions.rows[NEW, np.uint64(ion)])
    x, start, stride = _source(ions, ions.sites[ion])
    plane = start + stride * _across(ions.places[site, X], x, ions.side)
    return np.int64(ions.table[np.uint64(plane + ions.places[site, Y] * ions.depth + ions.places[site, Z])])


@fused
def move(ions: Ions, count: Index, ion: Index, new: Index, energy: Index) -> None:
    """Put an ion at the site of the last `energy_at`, with this energy, or NOWHERE. Ion `count` is a new one.

    The last ion takes the number of one that leaves.
    """
    rows, old = ions.rows, np.int64(ions.sites[ion]) if ion < count else np.int64(NOWHERE)
    ions.sites[ion] = new if new >= 0 else ions.sites[count - 1]
    if len(ions.field):
        _shift_field(
            ions.field, ions.table, ions.side, ions.side * ions.depth, _source(ions, new), _source(ions, old)
        )
        return
    if old >= 0:
        _pairs(ions, count, old, OLD)
    width = rows.shape[1]
    come, gone = (NEW if new >= 0 else NONE) * width, (OLD if old >= 0 else NONE) * width
    for first in range(0, count, LANES):
        add_lanes(rows, ENERGY * width + first, rows, come + first, gone + first)
    for axis in (X, Y, Z):
        rows[axis, ion] = ions.places[new, axis] if new >= 0 else rows[axis, count - 1]
    rows[ENERGY, ion] = energy if new >= 0 else rows[ENERGY, count - 1]


@lean
def fill(ions: Ions, sites: Integers, first: int, end: int) -> None:
    """Put some of these ions into a cell that holds those before them."""
    for count in range(first, end):
        site = np.int64(sites[count])
        move(ions, count, count, site, energy_at(ions, count, site))


@lean
def fresh_energy(
    pair: Floats, single: Floats, side: int, places: NDArray[np.int16], sites: Integers, first: int, end: int
) -> float:
    """What some ions add to the energy of those before them, summed from the unrounded tables."""
    total = 0.0
    for i in range(first, end):
        x, y, z = places[sites[i], X], places[sites[i], Y], places[sites[i], Z]
        total += single[z]
        for j in range(i):
            dx, dy = abs(places[sites[j], X] - x), abs(places[sites[j], Y] - y)
            total += pair[z, min(dx, side - dx), min(dy, side - dy), places[sites[j], Z]]
    return total
