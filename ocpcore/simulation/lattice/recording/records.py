"""What a run keeps of the ions at each number M: sums over layers and over bound pairs, and one configuration.

A record has a row for each M in `ions`. It only reads the walkers, and draws no random number.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.lattice.model.cell import LatticeCell
from ocpcore.simulation.lattice.model.tables import Integers, nearest
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.theory.closed_forms import bound_density
from ocpcore.units import Floats

# Of a whole record. Past either, it holds every second M, or third, and so on.
MOST_CHARGES, MOST_SITES = 300, 500_000
# The weight of a sample that is to count only while there is no other.
FAINT = 1e-6
_SHARE = 0.02  # of the sampler's work
_SHELLS = 10  # r² up to which each distance on the lattice has a ring of its own; wider rings are a/2 across
_FEWEST_PAIRS = 20  # to a ring, on average


class Rings(NamedTuple):
    """`table[|Δx|, |Δy|]` is the ring of a pair. The last has all beyond L/2. Each has so many `sites`."""

    table: Integers
    sites: NDArray[np.intp]
    radii: Floats


@lru_cache(maxsize=64)
def rings(side: int) -> Rings:
    along = nearest(np.arange(side), side)
    squares = along[:, None] ** 2 + along**2
    distance = np.sqrt(squares)
    label = np.where(squares <= _SHELLS, squares, _SHELLS + np.rint(2 * distance))
    label[distance > side / 2] = np.inf
    index = np.unique(label, return_inverse=True)[1].reshape(side, side) - 1  # an ion's own site is no ring
    sites, total = np.bincount(index.ravel()[1:]), np.bincount(index.ravel()[1:], distance.ravel()[1:])
    return Rings(index[: side // 2 + 1, : side // 2 + 1].astype(np.int32), sites, total / sites)


def recorded_ions(cell: LatticeCell, low: int, high: int) -> range:
    """The M between these ends that a record has room for. Neutrality is one of them."""
    room = min(MOST_CHARGES, MOST_SITES // high)
    stride = math.ceil((high - low - 1) / room) if room else high
    return range(cell.neutral - (cell.neutral - low - 1) // stride * stride, high, stride)


def interval(cell: LatticeCell, ions: range, cost: float) -> int:
    """How many things of this cost, in nanoseconds, to do for each sample."""
    bound = min(bound_density(cell.system) * cell.area + (ions.stop - cell.neutral) / 2, cell.area)
    return math.ceil((50 + 2 * ions.stop + bound**2) / (_SHARE * cost * ions.step))


def blank(cell: LatticeCell, ions: range) -> Arrays:
    """`samples`, `layers` and `pairs` are weighted sums. `counted` is the plain number of pairs."""
    return {
        "ions": np.array(ions, np.int64),
        "samples": np.zeros(len(ions)),
        "layers": np.zeros((len(ions), cell.depth)),
        "pairs": np.zeros((len(ions), len(rings(cell.side).sites))),
        "counted": np.zeros(len(ions)),
        "sites": np.zeros((len(ions), max(ions, default=0)), np.int32),
    }


def merged(cell: LatticeCell, ions: range, record: Arrays, parts: Sequence[Arrays], step: int) -> Arrays:
    """The record with the chunks of round `step`.

    A round weighs as much as its number. The start of a run then fades however long the run grows, and the record
    need not be kept in blocks of time.
    """
    record, weight = {name: array.copy() for name, array in (record or blank(cell, ions)).items()}, step or FAINT
    for part in filter(None, parts):
        rows = (part["ions"] - ions.start) // ions.step
        for name in ("samples", "layers", "pairs"):
            record[name][rows] += weight * part[name]
        record["counted"][rows] += part["counted"]
        record["sites"][rows, : part["sites"].shape[1]] = part["sites"]
    return record


def fits(cell: LatticeCell, ions: range, record: Arrays) -> bool:
    """Whether a record from a file is one of this cell. Kernels check no bounds."""
    empty = blank(cell, ions)
    return (
        {name: (array.shape, array.dtype) for name, array in record.items()}
        == {name: (array.shape, array.dtype) for name, array in empty.items()}
        and np.array_equal(record["ions"], empty["ions"])
        and all(((array >= 0) & (array < np.inf)).all() for array in record.values())
        and bool((record["sites"] < cell.sites).all())
    )


@dataclass(frozen=True)
class Charge:
    """The cell at one number of ions: the `sites` of one configuration, and the ions per a³ in each layer.

    `correlation` is the bound ions' g(r) at the `radii`, or NaN while there have been too few pairs.
    """

    cell: LatticeCell
    sites: Integers
    densities: Floats
    radii: Floats
    correlation: Floats


def charges(cell: LatticeCell, record: Arrays) -> dict[int, Charge]:
    """Those that have been visited, by their excess of ions over neutrality.

    g is a ring's share of all pairs over its share of all sites, so it is 1 for ions that only exclude each other.
    """
    ring, found = rings(cell.side), {}
    for row in np.flatnonzero(record["samples"]):
        count, pairs = int(record["ions"][row]), record["pairs"][row]
        enough = record["counted"][row] >= _FEWEST_PAIRS * len(pairs)
        correlation = pairs / pairs.sum() * ring.sites.sum() / ring.sites if enough else pairs * np.nan
        sites, densities = record["sites"][row, :count], record["layers"][row] / record["samples"][row] / cell.area
        found[count - cell.neutral] = Charge(cell, sites, densities, ring.radii[:-1], correlation[:-1])
    return found


def unrecorded(cell: LatticeCell, states: Sequence[Arrays], ledger: Ledger) -> dict[int, Charge]:
    """What a run with no record can show. Its walkers and its sums have the ions at neutrality, but no pairs."""
    pictures = [state["picture"] for state in states if state["picture"].any()]
    if not pictures or not (layers := ledger.kept["layers"].sum(axis=(0, 1))).any():
        return {}
    radii = rings(cell.side).radii[:-1]
    return {0: Charge(cell, pictures[0], layers / layers.sum() * cell.neutral / cell.area, radii, radii * np.nan)}
