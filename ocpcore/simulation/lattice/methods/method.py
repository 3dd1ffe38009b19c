"""What a way of measuring μ(M) offers."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.estimators import standard_error
from ocpcore.simulation.lattice.model.cell import LatticeCell
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice
from ocpcore.units import Floats

REPLICAS = 16
WINDOW_WIDTH = 48
MOST_WINDOWS = 6
COVERAGE = 0.9


@dataclass(frozen=True)
class Method(ABC):
    """Measures μ(M) = F(M + 1) − F(M) for `low` ≤ M < `high`.

    Its sums include `layers`, the ions in each layer at neutrality, and its states a `picture` of them.
    Its chunks have a record of the ions at each M that is to be `recorded`.
    """

    cell: LatticeCell
    low: int
    high: int
    recorded: range = range(0)

    blocks: ClassVar[int]

    @cached_property
    def theory(self) -> Floats:
        """The theory's μ(M) over the range."""
        return self.cell.theory(np.arange(self.low, self.high, dtype=np.float64) + 0.5)

    @property
    @abstractmethod
    def walkers(self) -> int: ...

    def guide(self, ledger: Ledger) -> Arrays:
        return {}

    @abstractmethod
    def advance(
        self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator, part: Slice
    ) -> Chunk: ...

    @abstractmethod
    def chemical_potential(self, ledger: Ledger) -> Floats:
        """Jackknife rows of μ(M), not finite where it is unknown."""

    @abstractmethod
    def mixed(self, ledger: Ledger) -> bool: ...

    def mixing_progress(self, ledger: Ledger) -> float:
        """A guess at the share of the time to mix that has passed, or 1 if there is nothing to go by."""
        return 1.0

    def warnings(self, ledger: Ledger) -> list[str]:
        return []


@dataclass(frozen=True)
class Windowed(Method):
    """Each of `REPLICAS` independent copies covers the range with one walker for each window of it."""

    blocks = 10
    sums: ClassVar[str] = "states"  # their name in the ledger

    @property
    def windows(self) -> int:
        return min(math.ceil((self.high - self.low) / WINDOW_WIDTH), MOST_WINDOWS)

    @property
    def walkers(self) -> int:
        return REPLICAS * self.windows

    def _window(self, walker: int) -> tuple[int, int]:
        """Neighbouring windows share an end."""
        span, window = self.high - self.low, walker % self.windows
        return self.low + span * window // self.windows, self.low + span * (window + 1) // self.windows

    @abstractmethod
    def _estimate(self, blocks: Floats) -> Floats:
        """Jackknife rows of μ(M), from sums over (block, walker, ...)."""

    @abstractmethod
    def _coverage(self, blocks: Floats) -> float:
        """The share of its states that a replica has visited, on average. Of several rungs, the worst counts."""

    @abstractmethod
    def energy_gain(self, ledger: Ledger) -> Floats:
        """Jackknife rows of ⟨E(M + 1)⟩ − ⟨E(M)⟩."""

    def chemical_potential(self, ledger: Ledger) -> Floats:
        return self._estimate(ledger.kept[self.sums])

    def _halves(self, ledger: Ledger) -> list[Floats]:
        return np.array_split(ledger.kept[self.sums], 2)

    def mixing_progress(self, ledger: Ledger) -> float:
        """The share of the states that a replica misses falls about exponentially with the time."""
        missed = 1 - min(map(self._coverage, self._halves(ledger)))
        return abs(math.log(max(missed, 1 - COVERAGE)) / math.log(1 - COVERAGE))

    def mixed(self, ledger: Ledger) -> bool:
        """In each half of the run the walkers have covered their windows, and the halves agree."""
        halves = self._halves(ledger)
        if min(map(self._coverage, halves)) < COVERAGE:
            return False
        with np.errstate(all="ignore"):
            rows = self._estimate(halves[1]) - self._estimate(halves[0])
            return bool(np.mean((rows[0] / (standard_error(rows) + 1e-9)) ** 2) < 4)
