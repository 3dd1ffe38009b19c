"""Reads the lattice runs of revision 1, which people have stored. Nothing here samples."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.estimators import leave_one_out
from ocpcore.simulation.lattice.methods.free_energy_fit import DELETIONS, ENERGY, INSERTIONS, VISITS
from ocpcore.simulation.lattice.methods.method import Method, Windowed
from ocpcore.simulation.lattice.methods.widom import Widom
from ocpcore.simulation.lattice.model.cell import depleted_ions
from ocpcore.simulation.lattice.simulation import Lattice, plan
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice
from ocpcore.units import Floats


@dataclass(frozen=True)
class _FirstHistogram(Windowed):
    """It had one temperature, and took each μ(M) from the one window that held both M and M + 1."""

    sums = "ions"

    def advance(
        self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator, part: Slice
    ) -> Chunk:
        raise NotImplementedError

    def _pairs(self, sums: Floats) -> Floats:
        """From (walker, place in its window, quantity) to (replica, M, either M or M + 1, quantity)."""
        parts = []
        for window in range(self.windows):
            (low, high), own = self._window(window), sums[window :: self.windows]
            parts.append(np.stack([own[:, : high - low], own[:, 1 : high - low + 1]], axis=2))
        return np.concatenate(parts, axis=1)

    def _estimate(self, blocks: Floats) -> Floats:
        pairs = leave_one_out(self._pairs(blocks.sum(axis=0)))
        with np.errstate(all="ignore"):
            forward = np.log(pairs[..., 0, INSERTIONS] / pairs[..., 0, VISITS])
            backward = np.log(pairs[..., 1, DELETIONS] / pairs[..., 1, VISITS])
            return np.asarray(self.theory - self.cell.system.reduced_temperature * (forward - backward))

    def _coverage(self, blocks: Floats) -> float:
        return float((self._pairs(blocks.sum(axis=0))[..., VISITS] > 0).mean())

    def energy_gain(self, ledger: Ledger) -> Floats:
        pairs = leave_one_out(self._pairs(ledger.kept[self.sums].sum(axis=0)))
        with np.errstate(all="ignore"):
            return np.asarray(np.diff(pairs[..., ENERGY] / pairs[..., VISITS])[..., 0])


@dataclass(frozen=True)
class FirstLattice(Lattice):
    @cached_property
    def _method(self) -> Method:
        return plan(self._cell, Widom if self.method == "widom" else _FirstHistogram, self._reach)

    @cached_property
    def _reach(self) -> int:
        """The curve always stopped at half the depth."""
        return depleted_ions(self._cell, self._cell.depth / 2) if self.target == "curve" else 0
