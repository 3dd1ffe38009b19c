"""How a cell is best sampled: its ladder of temperatures, its moves, and what they cost.

Any plan gives the right μ(M). These numbers give the least noise for the time.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.lattice.model.cache import cached_by_size
from ocpcore.simulation.lattice.model.cell import LatticeCell
from ocpcore.simulation.lattice.model.scales import BulkScales
from ocpcore.simulation.lattice.model.tables import OWN, Integers, nearest
from ocpcore.units import Floats

# A ladder ends where `BulkScales.coupling` and `.pinning` are down to these. The ions then move freely.
FLUID_COUPLING, FLUID_PINNING = 40.0, 8.0
MOST_RUNGS = 8
# With more ions, the rungs would have to lie too close to lead anywhere.
_MOST_TEMPERED_IONS = 400
# In the estimate, against the first layer, where the metal keeps the potential steady.
_BULK_WEIGHT = 0.1
# A sweep of a huge cell is cut short, so that a chunk can be.
_LONGEST_SWEEP = 400

_FACES = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
_EDGES = [(1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1), (0, 1, 1), (0, 1, -1)]
_CORNERS = [(1, 1, 1), (1, 1, -1), (1, -1, 1), (1, -1, -1)]


class MovePlan(NamedTuple):
    """A sweep is so many `hops` by one of the `steps`, and so many `exchanges`. `betas` and `bonds` are in quanta.

    A cell that keeps its field has the site that each step leads to, as `neighbours`, and what the ion's own
    potential adds to the step, as `bonds`. `weights` is each site's part in the estimate. The costs are about
    nanoseconds, but are never measured: they size the chunks, which must not depend on the machine.
    """

    betas: Floats
    hops: int
    exchanges: int
    steps: Integers
    neighbours: Integers
    bonds: Integers
    weights: NDArray[np.float32]
    sweep_cost: float
    move_cost: float


def ladder(cell: LatticeCell) -> Floats:
    """The system's temperature, and for a cold one warmer ones, spaced so that their energies overlap."""
    scales = BulkScales.of(cell.system)
    span = math.log(max(scales.coupling / FLUID_COUPLING, scales.pinning / FLUID_PINNING, 1))
    gap = 2 / math.sqrt(cell.neutral)
    steps = round(span / gap) if cell.neutral <= _MOST_TEMPERED_IONS else 0
    kept = min(steps, MOST_RUNGS - 1)
    return np.asarray(scales.heat * np.exp(np.arange(kept + 1) * span / max(steps, 1)))


def keeps_field(cell: LatticeCell) -> bool:
    return cell.system.density > 0.05 or BulkScales.of(cell.system).pinning > 3


def _steps(cell: LatticeCell) -> Integers:
    """32 steps, each with its opposite, about as long as heat lets an ion stray."""
    reach = BulkScales.of(cell.system).pinning ** -0.5
    if reach < 0.7:
        half = np.array((_EDGES * (reach > 0.5) + _FACES * 6)[:16])
    else:
        lengths = np.maximum(reach * np.repeat([0.8, 1.6, 1, 0.8], [3, 3, 6, 4]), 1)
        lengths[:3] = 1  # so that every site can be reached
        half = np.rint(np.array(_FACES * 2 + _EDGES + _CORNERS) * lengths[:, None])
    half = np.clip(half, 1 - cell.side, cell.side - 1)
    return np.vstack([half, -half]).astype(np.int32)


def _neighbours(cell: LatticeCell, steps: Integers) -> tuple[Integers, Integers]:
    """A step through a wall leads to the ion's own site, which is taken."""
    (dx, dy, dz), (x, y, z) = steps.T, cell.tables.places.T.astype(np.int32)[..., None]
    sites = ((x + dx) % cell.side * cell.side + (y + dy) % cell.side) * cell.depth + z + dz
    inside, layers = (z + dz >= 0) & (z + dz < cell.depth), z[: cell.depth]
    others = np.clip(layers + dz, 0, cell.depth - 1)
    pairs = cell.tables.folded[layers, nearest(dx, cell.side), nearest(dy, cell.side), others]
    own = np.arange(cell.sites, dtype=np.int32)[:, None]
    return np.where(inside, sites, own), np.where(inside[: cell.depth], OWN - pairs, OWN).astype(np.int32)


@cached_by_size(100e6, lambda made: made.neighbours.nbytes + made.weights.nbytes)
def plan_moves(cell: LatticeCell) -> MovePlan:
    betas, steps, ions = cell.tables.quantum / ladder(cell), _steps(cell), min(cell.neutral, _LONGEST_SWEEP)
    weights = np.full(cell.sites, _BULK_WEIGHT, dtype=np.float32)
    weights[:: cell.depth] = 1
    if keeps_field(cell):
        hops = math.ceil(0.8 * ions)
        costs = 300 + 5.0 * hops + 0.4 * cell.sites, 50 + 0.16 * cell.sites
        return MovePlan(betas, hops, 1, steps, *_neighbours(cell, steps), weights, *costs)
    # A cold bulk takes in an ion only once its neighbours have made room, which they do by hops.
    hops, exchanges = math.ceil(ions * (0.6 if is_cold(cell) else 0.2)), math.ceil(0.8 * ions)
    costs = 200 + (hops + exchanges) * (25 + 0.6 * cell.neutral), 30 + 0.8 * cell.neutral
    none = np.zeros((0, 0), np.int32)
    return MovePlan(betas, hops, exchanges, steps, none, none, weights, *costs)


def is_cold(cell: LatticeCell) -> bool:
    return BulkScales.of(cell.system).coupling > 25
