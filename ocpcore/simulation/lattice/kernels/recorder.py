"""The compiled part of `recording`: what one walker notes in one chunk."""

from typing import NamedTuple

import numpy as np

from ocpcore.simulation.jit import inline, lean
from ocpcore.simulation.lattice.kernels.energies import Ions, X, Y, Z
from ocpcore.simulation.lattice.model.cell import LatticeCell
from ocpcore.simulation.lattice.model.tables import Integers
from ocpcore.simulation.lattice.recording import records
from ocpcore.simulation.lattice.recording.records import FAINT
from ocpcore.simulation.ledger import Arrays
from ocpcore.simulation.slices import Slice
from ocpcore.units import Floats

_KEPT = ("samples", "layers", "pairs", "sites")


class Recorder(NamedTuple):
    """Row i is for M = `first` + i × `stride`. A sample is due `every` so many sweeps or trials.

    `rings` is `Rings.table`, and `bound` is room for the x and y of the bound ions.
    """

    first: int
    stride: int
    every: int
    rings: Integers
    bound: Integers
    samples: Floats
    layers: Floats
    pairs: Floats
    sites: Integers


_NO_SITES, _NO_SUMS = np.zeros((0, 0), np.int32), np.zeros((0, 0))
IDLE = Recorder(0, 1, 1, _NO_SITES, _NO_SITES, np.zeros(0), _NO_SUMS, _NO_SUMS, _NO_SITES)


def begin(cell: LatticeCell, ions: range, low: int, high: int, cost: float, part: Slice) -> Recorder:
    """For a walker that stays from `low` to `high`, and whose sweeps or trials have this cost."""
    own = ions[len(range(ions.start, low, ions.step)) : len(range(ions.start, high + 1, ions.step))]
    if not own:
        return IDLE
    empty, every = records.blank(cell, own), records.interval(cell, ions, cost)
    kept = (part.keep(f"recorded {name}", empty[name]) for name in _KEPT)
    room = np.zeros((2, min(high, cell.area)), np.int32)
    return Recorder(own.start, own.step, every, records.rings(cell.side).table, room, *kept)


def noted(recorder: Recorder) -> Arrays:
    """The rows that were visited, as a part for `recording.merged`."""
    rows = np.flatnonzero(recorder.samples)
    if not len(rows):
        return {}
    part = {name: getattr(recorder, name)[rows] for name in _KEPT}
    return part | {"ions": recorder.first + rows * recorder.stride, "counted": part["pairs"].sum(axis=1)}


@lean
def sample(ions: Ions, count: int, recorder: Recorder, row: int, due: bool) -> None:
    """A sample that is not `due` was chosen for where the walker is, so it counts only faintly."""
    places, bound, weight, found = ions.places, recorder.bound, 1.0 if due else FAINT, 0
    layers, pairs, side = recorder.layers[row], recorder.pairs[row], ions.side
    recorder.samples[row] += weight
    for ion in range(count):
        site = recorder.sites[row, ion] = ions.sites[ion]
        layers[places[site, Z]] += weight
        if due and places[site, Z] == 0:
            bound[X, found], bound[Y, found] = places[site, X], places[site, Y]
            found += 1
    for i in range(found):
        for j in range(i):
            dx, dy = abs(bound[X, i] - bound[X, j]), abs(bound[Y, i] - bound[Y, j])
            pairs[np.uint32(recorder.rings[np.uint32(min(dx, side - dx)), np.uint32(min(dy, side - dy))])] += 1


@inline
def note(ions: Ions, count: int, recorder: Recorder, turn: int) -> None:
    """Sample if this turn is due, or if this M has no configuration yet."""
    row = (count - recorder.first) // recorder.stride
    if 0 <= row < len(recorder.samples) and recorder.first + row * recorder.stride == count:
        due = turn % recorder.every == 0
        if due or not recorder.samples[row]:
            sample(ions, count, recorder, row, due)
