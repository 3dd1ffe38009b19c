"""Reads the lattice runs of revision 1, which people have stored. Nothing here samples."""

from dataclasses import dataclass

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.estimators import leave_one_out
from ocpcore.simulation.lattice.methods.free_energy_fit import DELETIONS, ENERGY, INSERTIONS, VISITS
from ocpcore.simulation.lattice.methods.method import Windowed
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice
from ocpcore.units import Floats


@dataclass(frozen=True)
class HistogramV1(Windowed):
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
