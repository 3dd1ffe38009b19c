"""A short stretch of the paper's protocol from a recorded configuration, frame by frame. It loads Numba.

The number of ions is fixed and they hop to nearby sites, so the eye can follow them. The sampler's own walkers
would not do: their ions leap across the cell, and come and go.
"""

from dataclasses import dataclass

import numpy as np

from ocpcore.simulation.lattice.kernels.walker import Walker
from ocpcore.simulation.lattice.model.cell import LatticeCell
from ocpcore.simulation.lattice.model.tables import Integers

FRAMES = 300
# Hops in a frame: at most so many, and so much work in the whole film, in roughly nanoseconds.
MOST_HOPS, _MOST_WORK = 200, 6e8
# A cold cell rejects nearly every trial, so its frames lie further apart: enough for a few hops, within a limit.
_FEW_HOPS, MOST_STEPS = 2, 4000
_PILOT_FRAMES = 10


@dataclass(frozen=True)
class Film:
    """Frames are so many Monte Carlo `steps` apart. Each has the ions that have moved, and their new sites."""

    start: Integers
    steps: int
    frames: list[tuple[Integers, Integers]]


def _steps(walker: Walker, most_hops: int) -> int:
    """The trials in a frame, from a pilot that leaves the ions where they were."""
    sites, field = walker.ions.sites, walker.ions.field
    before = sites.copy(), field.copy()
    steps = min(max(len(sites) // 2, 1), 2 * most_hops)
    while 2 * steps <= MOST_STEPS and walker.hop(_PILOT_FRAMES * steps) < _PILOT_FRAMES * _FEW_HOPS:
        steps *= 2
    sites[:], field[:] = before
    return steps


def film(cell: LatticeCell, sites: Integers, rng: np.random.Generator) -> Film:
    """It ends early if the ions hop more than the pilot foretold, so its work and its size are bounded."""
    walker = Walker(cell, sites, rng)
    most_hops = int(np.clip(_MOST_WORK / (FRAMES * walker.move_cost), _FEW_HOPS, MOST_HOPS))
    steps, now, hops = _steps(walker, most_hops), walker.ions.sites, 0
    frames: list[tuple[Integers, Integers]] = []
    while len(frames) < FRAMES and hops < FRAMES * most_hops:
        before = now.copy()
        hops += walker.hop(steps)
        moved = np.flatnonzero(now != before).astype(np.int32)
        frames.append((moved, now[moved]))
    return Film(sites, steps, frames)
