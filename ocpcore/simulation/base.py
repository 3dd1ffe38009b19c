"""What a simulation offers to the code that schedules, streams and stores it.

A run advances in rounds. In a round every walker does one chunk, a pure function of the simulation, the
walker's state and a generator made from (seed, walker, round). So a seed gives the same numbers on any
number of workers, and a run can stop and resume at any point.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar, Self

import numpy as np

from ocpcore.errors import InputError
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice
from ocpcore.system import System

Row = dict[str, Any]

# Below this T* hardly a move is accepted, and Boltzmann factors leave the range of a float.
COLDEST = 0.002


@dataclass(frozen=True)
class Chunk:
    """A walker's new state and additive sums. `drift` is |running − fresh energy| for each ion, reduced.

    `record` is what it saw of the ions, for pictures. No result depends on that.
    """

    state: Arrays
    sums: Arrays
    moves: int
    drift: float
    record: Arrays = field(default_factory=dict)


@dataclass(frozen=True)
class Estimate:
    """What a run has found so far, as plain finite numbers in the units of the JSON output.

    `uncertainty` is the relative error that the precision is held against, infinite while unknown.
    A run that has not `mixed` goes on whatever its uncertainty, and carries a warning.
    """

    uncertainty: float = float("inf")
    mixed: bool = False
    zero_voltage: Row | None = None
    curve: list[Row] = field(default_factory=list)
    charge_states: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    details: Row = field(default_factory=dict)


@dataclass(frozen=True)
class Simulation(ABC):
    """A frozen, validated description of what to simulate. Making one allocates nothing large.

    A parameter that does not affect sampling, such as the area ratio, may enter `estimate` alone.
    """

    system: System = field(default_factory=System)

    kind: ClassVar[str]
    # Raise it with any change to the numbers that a seed gives. Runs of different revisions never mix.
    revision: ClassVar[int] = 1

    def __post_init__(self) -> None:
        if self.system.reduced_temperature < COLDEST:
            raise InputError(
                f"A simulation cannot run at {self.system.temperature:g} K, where ions would not move; "
                f"give {np.ceil(COLDEST * self.system.units.kelvin):g} K or more.",
                "temperature",
            )

    def with_system(self, system: System) -> Self:
        return self if system == self.system else replace(self, system=system)

    def with_area_ratio(self, area_ratio: float) -> Self:
        return self.with_system(self.system.replace(area_ratio=area_ratio))

    def as_of(self, revision: int) -> "Simulation":
        """What can read the sums and states of an earlier revision. It is never advanced."""
        return self

    def settings(self) -> Row:
        """Every field but the system, fit for JSON and for the constructor."""
        return {item.name: getattr(self, item.name) for item in fields(self) if item.name != "system"}

    def cautions(self) -> list[str]:
        """How the result will fall short, as far as that is known before any sampling."""
        return []

    def hindrance(self) -> str:
        """Why a run is unlikely to mix, or nothing."""
        return ""

    @property
    @abstractmethod
    def walkers(self) -> int:
        """How many walkers a round advances."""

    @property
    def blocks(self) -> int:
        """How many blocks of time the ledger keeps."""
        return 32

    @staticmethod
    @abstractmethod
    def compile() -> None:
        """Compile or load the kernels. Cheap after the first call."""

    def guide(self, ledger: Ledger) -> Arrays:
        """What all walkers should know from the rounds so far."""
        return {}

    @abstractmethod
    def advance(
        self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator, part: Slice
    ) -> Chunk:
        """One chunk of round `step`. The state is empty in round 0, and is never changed in place.

        Where a chunk can take more than a moment, it does a `part` of it and raises `Paused`. See `slices`.
        """

    def recorded(self, record: Arrays, parts: Sequence[Arrays], step: int) -> Arrays:
        """A run's record, with those of the chunks of round `step`. Its size is bounded."""
        return {}

    def fits(self, record: Arrays) -> bool:
        """Whether a record that was read from a file could be this simulation's."""
        return not record

    @abstractmethod
    def estimate(self, ledger: Ledger) -> Estimate:
        """The result so far, from a ledger with one block or more."""
