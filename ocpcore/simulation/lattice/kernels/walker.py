"""Ions on the lattice, with what the kernels keep up to date. Importing this loads Numba."""

import numpy as np

from ocpcore.simulation import jit
from ocpcore.simulation.lattice.kernels import energies, fixed_number
from ocpcore.simulation.lattice.kernels.recorder import IDLE, Recorder
from ocpcore.simulation.lattice.kernels.simd import LANES
from ocpcore.simulation.lattice.model.cell import LatticeCell
from ocpcore.simulation.lattice.model.tables import Integers
from ocpcore.simulation.slices import Slice, per_step
from ocpcore.units import Floats

_NO_PROBES, _NO_SUMS, _NO_LAYERS = np.zeros(0, np.int32), np.zeros((2, 0)), np.zeros(0)
# A fresh sum is taken in parts of this many pairs. Where they end decides how it rounds, so it is fixed.
_PAIRS_AT_ONCE = 4_000_000


class Walker:
    """It starts from `sites`, and has room for `most` ions. Energies are in quanta.

    With a `part`, it goes on from where the last slice of its chunk left it.
    """

    def __init__(
        self, cell: LatticeCell, sites: Integers, rng: np.random.Generator, most: int = 0, keeps_field: bool = True,
        part: Slice | None = None,
    ) -> None:  # fmt: skip
        self._tables = tables = cell.tables
        self._part = part = part or Slice()
        self.quantum, self.random = tables.quantum, part.keep("random", jit.random_state(rng))
        self._beta = tables.quantum / cell.system.reduced_temperature
        room = max(most, len(sites))
        self.move_cost = 50 + (0.3 * cell.sites if keeps_field else 2 * room)
        self.ions = energies.Ions(
            cell.side,
            cell.depth,
            tables.places,
            tables.shifted if keeps_field else tables.folded.ravel(),
            tables.alone,
            part.keep("field", np.tile(tables.alone, cell.area * keeps_field)),
            part.keep("rows", np.zeros((energies.NONE + 1, (room // LANES + 1) * LANES), np.int32)),
            part.keep("sites", np.zeros(room, np.int32)),
        )
        for first, end in part.steps("filled", len(sites), per_step(self.move_cost)):
            energies.fill(self.ions, sites, first, end)
        self._start = self._fresh_energy("start", sites) / self.quantum
        self.change = part.keep("change", np.zeros((), np.int64))

    @property
    def energy(self) -> float:
        return self._start + int(self.change)

    def hop(
        self, trials: int, pinned: int = 0,
        probes: Integers = _NO_PROBES, level: float = 0.0, sums: Floats = _NO_SUMS, layers: Floats = _NO_LAYERS,
        part: Slice | None = None, recorder: Recorder = IDLE,
    ) -> int:  # fmt: skip
        """Run `fixed_number.hop`, and return how many hops were accepted. Only with a `part` can it pause."""
        part = part or Slice()
        tally = part.keep("hops", np.zeros(2, np.int64))
        for first, end in part.steps("trials", trials + 1, per_step(self.move_cost)):
            self.change += fixed_number.hop(
                self.ions, self._beta, self.random, pinned, first, end, trials, tally, probes, level, sums, layers,
                recorder,
            )  # fmt: skip
        return int(tally[fixed_number.HOPS])

    def _fresh_energy(self, name: str, sites: Integers) -> float:
        tables, total = self._tables, self._part.keep(f"{name} energy", np.zeros(()))
        at_once = max(_PAIRS_AT_ONCE // max(len(sites), 1), 1)
        for first, end in self._part.steps(f"{name} ions", len(sites), at_once):
            total += energies.fresh_energy(
                tables.pair, tables.single, tables.side, tables.places, sites, first, end
            )
        return float(total)

    def drift(self, count: int) -> float:
        """For each ion, how far the running energy is from a fresh sum in double precision. It ends a chunk."""
        fresh = self._fresh_energy("end", self.ions.sites[:count])
        return abs(self.energy * self.quantum - fresh) / max(count, 1)
