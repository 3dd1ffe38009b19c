"""The primitive model of sections VI and VII: charged hard spheres of two kinds at a metal wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import ClassVar

import numpy as np

from ocpcore.errors import InputError
from ocpcore.limits import CELL_SIDE
from ocpcore.parameters import DENSITY, SUMS, validate
from ocpcore.simulation.base import Chunk, Estimate, Row, Simulation
from ocpcore.simulation.estimators import cell_voltages
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.liquid import analysis, smoothing
from ocpcore.simulation.liquid import parameters as p
from ocpcore.simulation.liquid.cell import LiquidCell
from ocpcore.simulation.slices import Slice
from ocpcore.units import Floats

_FEWEST_WALKERS = 8
# A round's steps, in pair terms. It takes about a second when no move is cut short by an overlap.
_PAIRS_IN_A_ROUND = 500_000_000
# What a move costs whatever the number of ions, mostly for the waves, in pair terms.
_PAIRS_IN_OVERHEAD = 300
# A small cell is done in a moment, so its blocks of time should not be longer than they need be.
_MOST_SWEEPS = 200


@dataclass(frozen=True)
class Liquid(Simulation):
    """A simulation to pass to `simulate`: an ionic liquid or a salt, as hard spheres (sections VI and VII).

    `system` gives the cations' diameter a and valence. Its γ must be 1, and its density is replaced by
    `equivalent_density`, so that requests that differ only there are equal. Anions have the charge −e and the
    diameter A = `size_ratio` × a. Give either `packing`, the anions per volume times a³ + A³ (0.5 by default), or
    the cations' `molarity` in mol/L. The cell is `side` × a wide and half as deep. `sums` is as in `Lattice`.

    `excess` lists the charges to simulate, as cations beyond neutrality; by default the program chooses.
    `charging` says whether "cations", "anions" or "both" change in number. `probe` is how the bulk's potential is
    measured: "plane", "volume", or "auto" for the one that suits the sums. `target` is "curve" or "zero-voltage".
    Raises `InputError` for a bad value, or a cell that is too small, full or large. See docs/liquids.md.
    """

    size_ratio: float = p.SIZE_RATIO.default
    packing: float | None = None
    molarity: float | None = None
    side: float = p.SIDE.default
    sums: str = SUMS.default
    excess: tuple[int, ...] | None = None
    charging: str = p.CHARGING.default
    probe: str = p.PROBE.default
    target: str = p.TARGET.default

    kind: ClassVar[str] = "liquid"
    revision: ClassVar[int] = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.system.gamma != 1:
            raise InputError(
                f"{self.system.gamma:g} is not allowed for a liquid, whose ions are bound by their images "
                "alone; give 1.",
                "gamma",
            )
        if self.packing is not None and self.molarity is not None:
            raise InputError("Give a packing or a molarity, not both.", "molarity")
        if self.packing is None and self.molarity is None:
            object.__setattr__(self, "packing", p.PACKING.default)
        amount, unused = (p.PACKING, p.MOLARITY) if self.molarity is None else (p.MOLARITY, p.PACKING)
        validate(self, *(parameter for parameter in p.LIQUID_PARAMETERS if parameter is not unused))
        if self.excess is not None:
            object.__setattr__(self, "excess", p.parse_excess(self.excess))
        CELL_SIDE.check(self.side, "side", f"A side of {self.side:g}")
        self.cell.check(amount.name, f"A {amount.name} of {getattr(self, amount.name):g}")
        self.cell.check_states(self.states, "side" if self.excess is None else "excess")
        object.__setattr__(self, "system", self.system.replace(density=self.equivalent_density))

    @property
    def bulk_density(self) -> float:
        """Cations per a³, before their number is rounded."""
        if self.molarity is not None:
            return self.molarity / self.system.units.molar
        assert self.packing is not None
        return self.packing / (self.system.valence * (1 + self.size_ratio**3))

    @property
    def equivalent_density(self) -> float:
        """The paper's Na³: a salt's concentration; for a liquid, (a/A)³ or 1/(Z+1), whichever is less."""
        liquid = min(self.size_ratio**-3, 1 / (self.system.valence + 1))
        return min(max(liquid if self.molarity is None else self.bulk_density, DENSITY.low), DENSITY.high)

    @cached_property
    def cell(self) -> LiquidCell:
        cations = round(self.bulk_density * self.side**3 / 2)
        return LiquidCell(self.side, self.size_ratio, self.system.valence, cations, self.charging)

    @cached_property
    def states(self) -> tuple[int, ...]:
        """The charge states that are sampled: `excess`, or the program's choice."""
        if self.excess is not None:
            return self.excess
        states = self.cell.curve_states()
        if self.target == "curve":
            return states
        return tuple(sorted(sorted(states, key=abs)[: smoothing.NEIGHBOURS]))

    @property
    def chosen_probe(self) -> str:
        """`plane` or `volume`. Only the potential that the ions feel is flat in the bulk."""
        return self._natural_probe if self.probe == "auto" else self.probe

    @property
    def _natural_probe(self) -> str:
        return "plane" if self.sums == "ewald" else "volume"

    @property
    def replicas(self) -> int:
        """Independent walkers at each state."""
        return max(2, math.ceil(_FEWEST_WALKERS / len(self.states)))

    @property
    def walkers(self) -> int:
        return len(self.states) * self.replicas

    @cached_property
    def _steps_in_a_chunk(self) -> int:
        ions = max(sum(self.cell.counts(excess)) for excess in self.states)
        return min(_PAIRS_IN_A_ROUND // (self.walkers * (ions + _PAIRS_IN_OVERHEAD)), _MOST_SWEEPS * ions)

    @staticmethod
    @cache
    def compile() -> None:
        """Take a tiny cell through every stage of a walker's life."""
        from ocpcore.simulation.liquid.walker import advance

        cell, rng = LiquidCell(8.0, 1.0, 1, 1, "cations"), np.random.default_rng(0)
        chunk = advance(cell, 0, 1.0, "ewald", "plane", 50, 0, {}, rng)
        while not chunk.sums["samples"]:
            chunk = advance(cell, 0, 1.0, "ewald", "plane", 50, 0, chunk.state, rng)

    def advance(
        self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator, part: Slice
    ) -> Chunk:
        """A chunk is never sliced: the more ions, the fewer its steps."""
        from ocpcore.simulation.liquid.walker import advance

        excess, temperature = self.states[walker // self.replicas], self.system.reduced_temperature
        return advance(
            self.cell, excess, temperature, self.sums, self.chosen_probe, self._steps_in_a_chunk,
            walker + step, state, rng,
        )  # fmt: skip

    def estimate(self, ledger: Ledger) -> Estimate:
        found = analysis.estimate(ledger, self.system, self.cell, self.states, self.target)
        return replace(found, warnings=found.warnings + self.cautions())

    def cautions(self) -> list[str]:
        cautions = []
        strength = self.bulk_density * (1 + 1 / self.system.valence)
        debye_length = math.sqrt(self.system.reduced_temperature / (4 * math.pi * strength))
        if self.cell.depth < 4 * max(1, self.size_ratio, 1.5 * debye_length):
            cautions.append(
                "The cell is shallow beside its ions or their screening length, so the potential is "
                "measured where there is no true bulk. Give a larger side."
            )
        if self.chosen_probe != self._natural_probe:
            cautions.append(
                f"With {self.sums} sums the ions do not feel the potential that the {self.probe} probe "
                "reads, so its capacitance is only of use for comparing methods."
            )
        return cautions

    def voltages(self, charge_states: Sequence[Row]) -> dict[int, float]:
        """The volts at each excess on electrode 1, from a result's charge states, smoothed as the curve's are."""
        if len(self.states) < 2 or not self.states[0] <= 0 <= self.states[-1]:
            return {}
        states = np.array(self.states, float)
        at, read = np.union1d(states, [0.0]), [state["potential"] / self.cell.valence for state in charge_states]
        found = cell_voltages(self.system, self.cell.area, at, smoothing.local_fit(states, at)[0] @ read)
        return {excess: volts for excess, volts in found.items() if excess in self.states}

    def snapshot(self, states: tuple[Arrays, ...], excess: int) -> list[Floats]:
        """One configuration of this charge state: the centres of the cations and of the anions, in units of a."""
        centres = states[self.states.index(excess) * self.replicas]["positions"].astype(float)
        return np.split(centres * self.cell.depth, [self.cell.counts(excess)[0]])
