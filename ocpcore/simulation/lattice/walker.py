"""Ions on the lattice, with what the kernels keep up to date. Importing this loads Numba."""

import numpy as np

from ocpcore.simulation import jit
from ocpcore.simulation.lattice import energies, fixed_number
from ocpcore.simulation.lattice.cell import Cell
from ocpcore.simulation.lattice.tables import Integers
from ocpcore.simulation.lattice.vectors import LANES
from ocpcore.units import Floats

_NO_PROBES, _NO_SUMS, _NO_LAYERS = np.zeros(0, np.int32), np.zeros((2, 0)), np.zeros(0)


class Walker:
    """It starts from `sites`, and has room for `most` ions. `energy` is in quanta."""

    def __init__(
        self, cell: Cell, sites: Integers, rng: np.random.Generator, most: int = 0, keeps_field: bool = True
    ) -> None:
        self._tables = tables = cell.tables
        self.quantum, self.random = tables.quantum, jit.random_state(rng)
        self._beta = tables.quantum / cell.system.reduced_temperature
        room = max(most, len(sites))
        self.ions = energies.Ions(
            cell.side,
            cell.depth,
            tables.places,
            tables.shifted if keeps_field else tables.folded.ravel(),
            tables.alone,
            np.tile(tables.alone, cell.area * keeps_field),
            np.zeros((energies.NONE + 1, (room // LANES + 1) * LANES), np.int32),
            np.zeros(room, np.int32),
        )
        energies.fill(self.ions, sites)
        self.energy = self._fresh_energy(sites) / self.quantum

    def hop(
        self, trials: int, pinned: int = 0,
        probes: Integers = _NO_PROBES, level: float = 0.0, sums: Floats = _NO_SUMS, layers: Floats = _NO_LAYERS,
    ) -> int:  # fmt: skip
        """Run `fixed_number.hop`, and return how many hops were accepted."""
        change, hops = fixed_number.hop(
            self.ions, self._beta, self.random, pinned, trials, probes, level, sums, layers
        )
        self.energy += change
        return int(hops)

    def _fresh_energy(self, sites: Integers) -> float:
        tables = self._tables
        return float(energies.fresh_energy(tables.pair, tables.single, tables.side, tables.places, sites))

    def drift(self, count: int) -> float:
        """For each ion, how far the running energy is from a fresh sum in double precision."""
        return abs(self.energy * self.quantum - self._fresh_energy(self.ions.sites[:count])) / max(count, 1)
