"""The paper's protocol at a fixed number of ions, compiled. It needs the field."""

import math

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.jit import inline, lean, random_bits
from ocpcore.simulation.lattice.kernels.energies import Index, Ions, X, Y, Z, energy_of, move, share_of
from ocpcore.simulation.lattice.kernels.metropolis import Random, accepted, below, wrapped
from ocpcore.simulation.lattice.kernels.recorder import Recorder, sample
from ocpcore.simulation.lattice.model.tables import TAKEN, Integers
from ocpcore.units import Floats

# A tally has the HOPS accepted, and the trial SINCE which nothing has changed.
HOPS, SINCE = range(2)


@inline
def _nearby(ions: Ions, site: Index, reach: int, bits: Index) -> Index:
    """A random site in a cube around this one. Beyond a wall it is this site itself, which is taken."""
    places, side, width, digits = ions.places, ions.side, np.uint64(2 * reach + 1), np.uint64(0x1FFFFF)
    x = places[site, X] + np.int64(((bits & digits) * width) >> np.uint64(21)) - reach
    y = places[site, Y] + np.int64((((bits >> np.uint64(21)) & digits) * width) >> np.uint64(21)) - reach
    z = places[site, Z] + np.int64((((bits >> np.uint64(42)) & digits) * width) >> np.uint64(21)) - reach
    return (wrapped(x, side) * side + wrapped(y, side)) * ions.depth + z if 0 <= z < ions.depth else site


@lean
def hop(
    ions: Ions, beta: float, random: Random, pinned: int, first: int, end: int, trials: int,
    tally: NDArray[np.int64], probes: Integers, level: float, sums: Floats, layers: Floats, recorder: Recorder,
) -> int:  # fmt: skip
    """Hops within ±1 site, and one in a hundred within ±5, of all ions but the first `pinned`.

    After every trial `sums` gains whether each probe site is taken, and the Boltzmann factor of an insertion
    there, from `level`. `layers` counts the ions, unless it is empty. All of these change
    only when a hop is accepted, so they are added then, and in one more turn after the last trial.
    A `recorder` has one row or none. This does the turns from `first` to `end`, and returns the energy change.
    """
    field, sites = ions.field, ions.sites
    energy: Index = 0
    hops, since = tally[HOPS], tally[SINCE]
    due = first + (trials - first) % recorder.every if len(recorder.samples) else -1  # the last turn is one
    for trial in range(first, end):
        if trial == due:
            sample(ions, len(sites), recorder, 0, True)
            due += recorder.every
        new: Index = 0
        change = ion = new
        if trial < trials:
            if len(sites) == pinned:
                continue
            ion = pinned + below(random_bits(random), len(sites) - pinned)
            reach = min(5, ions.side) if trial % 100 == 99 else 1
            new = _nearby(ions, np.int64(sites[ion]), reach, random_bits(random))
            if field[new] >= TAKEN:
                continue
            change = field[new] - share_of(ions, ion, new) - energy_of(ions, ion)
            if not accepted(beta * change, random_bits(random)):
                continue
        for k, site in enumerate(probes):
            if field[site] >= TAKEN:
                sums[0, k] += trial - since
            else:
                sums[1, k] += (trial - since) * math.exp(min(beta * (level - field[site]), 600.0))
        for site in sites[: len(sites) if len(layers) else 0]:
            layers[ions.places[site, Z]] += trial - since
        since = trial
        if trial < trials:
            energy, hops = energy + change, hops + 1
            move(ions, len(sites), ion, new, np.int64(0))
    tally[HOPS], tally[SINCE] = hops, since
    return energy
