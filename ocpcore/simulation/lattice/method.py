"""What a way of measuring μ(M) offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.lattice.cell import Cell
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.units import Floats


@dataclass(frozen=True)
class Method(ABC):
    """Measures μ(M) = F(M + 1) − F(M) for `low` ≤ M < `high`.

    Its sums include `layers`, the ions in each layer at neutrality, and its states a `picture` of them.
    """

    cell: Cell
    low: int
    high: int

    blocks: ClassVar[int]

    @cached_property
    def theory(self) -> Floats:
        """The theory's μ(M) over the range, which lacks the bulk's correlation energy."""
        system = self.cell.system
        ideal = system.reduced_temperature * np.log(system.density / (1 - system.density))
        return np.asarray(
            ideal - self.cell.surface_potential(np.arange(self.low, self.high, dtype=np.float64) + 0.5)
        )

    @property
    @abstractmethod
    def walkers(self) -> int: ...

    def guide(self, ledger: Ledger) -> Arrays:
        return {}

    @abstractmethod
    def advance(self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator) -> Chunk: ...

    @abstractmethod
    def chemical_potential(self, ledger: Ledger) -> Floats:
        """Jackknife rows of μ(M), not finite where it is unknown."""

    @abstractmethod
    def mixed(self, ledger: Ledger) -> bool: ...

    def warnings(self, ledger: Ledger) -> list[str]:
        return []
