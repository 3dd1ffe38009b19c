"""Ions on the lattice, with the field that the kernels keep up to date. Importing this loads Numba."""

import numpy as np

from ocpcore.simulation import jit
from ocpcore.simulation.lattice import kernels
from ocpcore.simulation.lattice.cell import Cell
from ocpcore.simulation.lattice.tables import Integers


class Walker:
    """`arguments` are the leading arguments of every kernel that moves ions. `energy` is in quanta."""

    def __init__(self, cell: Cell, sites: Integers, rng: np.random.Generator) -> None:
        self._tables = tables = cell.tables
        self.quantum, self.field = tables.quantum, tables.empty.copy()
        self.beta = tables.quantum / cell.system.reduced_temperature
        lattice = (tables.shifted, self.field, tables.places, cell.side, cell.depth)
        kernels.place(*lattice, sites)
        self.arguments = (*lattice, self.beta, jit.random_state(rng))
        self.energy = self._fresh_energy(sites) / self.quantum

    def _fresh_energy(self, sites: Integers) -> float:
        return float(kernels.fresh_energy(self._tables.pair, self._tables.single, self._tables.places, sites))

    def drift(self, sites: Integers) -> float:
        """For each ion, how far the running energy is from a fresh sum in double precision."""
        return abs(self.energy * self.quantum - self._fresh_energy(sites)) / max(len(sites), 1)
