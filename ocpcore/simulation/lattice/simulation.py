"""The lattice simulation of section V."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np

from ocpcore.errors import InputError
from ocpcore.parameters import SUMS, Choice, validate
from ocpcore.simulation.base import Chunk, Estimate, Row, Simulation
from ocpcore.simulation.estimators import cell_estimate, cell_voltages, standard_error
from ocpcore.simulation.lattice.methods import smoothing
from ocpcore.simulation.lattice.methods.flat_histogram import FlatHistogram
from ocpcore.simulation.lattice.methods.legacy_v1 import HistogramV1
from ocpcore.simulation.lattice.methods.method import Method, Windowed
from ocpcore.simulation.lattice.methods.widom import Widom
from ocpcore.simulation.lattice.model import sizing
from ocpcore.simulation.lattice.model.cell import AUTO, CELL, LatticeCell, depleted_ions, make_cell, removable_ions
from ocpcore.simulation.lattice.recording import records
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice
from ocpcore.system import System, as_sampled
from ocpcore.units import Floats

METHODS: dict[str, type[Method]] = {"flat-histogram": FlatHistogram, "widom": Widom}
METHOD = Choice(
    "method", "Method", tuple(METHODS),
    "flat-histogram gives the whole curve from one run, in seconds. widom is the paper's protocol, and far slower.",
    place="simulation",
)  # fmt: skip
TARGET = Choice(
    "target", "Target", ("curve", "zero-voltage", "energy-curvature"),
    "What the precision applies to: the whole curve, C(0) alone, or 1/(d²E/dQ²) at zero charge.",
)  # fmt: skip


@dataclass(frozen=True)
class OnLattice(Simulation):
    """What every simulation on the lattice has: a cell, a way to sum, and the kernels."""

    cell: str = CELL.default
    sums: str = SUMS.default

    def __post_init__(self) -> None:
        super().__post_init__()
        validate(self, SUMS)
        object.__setattr__(self, "cell", CELL.parse(self.cell))
        make_cell(self.system, self.shape, self.sums)  # refuses a cell that does not suit the density

    @cached_property
    def shape(self) -> str:
        """The cell that is simulated. `cell` may stay "auto", so that a copy with another system chooses anew."""
        return sizing.suitable_cell(self.system) if self.cell == AUTO else self.cell

    def settings(self) -> Row:
        return super().settings() | {"cell": self.shape}

    @cached_property
    def _cell(self) -> LatticeCell:
        return make_cell(self.system, self.shape, self.sums)

    def cautions(self) -> list[str]:
        return list(sizing.cell_warnings(as_sampled(self.system), self._cell))

    @staticmethod
    @cache
    def compile() -> None:
        """Take a tiny cell through every kernel."""
        from ocpcore.simulation.lattice.kernels.walker import Walker

        cell, rng = (
            LatticeCell(2, 2, 4, System(density=0.5, temperature=1e4), SUMS.default),
            np.random.default_rng(0),
        )
        method = FlatHistogram(cell, 3, 5)
        guide = method.guide(Ledger())
        method.advance(0, 1, method.advance(0, 0, {}, guide, rng, Slice()).state, guide, rng, Slice())
        Walker(cell, cell.random_sites(4, rng), rng).hop(1)


@dataclass(frozen=True)
class Lattice(OnLattice):
    """A simulation to pass to `simulate`: the cations of `system` on a cubic lattice beside a metal (section V).

    `cell` is the lattice's size in ion diameters, as in "20x20x10", or "auto" for one that suits the system.
    `sums` is "ewald", which sums the energy (eq. 66) over all periodic copies, or "minimum-image" for the nearest.
    `method` is "flat-histogram", or "widom" for the paper's far slower test insertions (eq. 67). Either measures
    the chemical potential, whose slope gives the capacitance (eq. 69). `target` is what must reach the precision:
    the whole "curve", the capacitance at "zero-voltage", or the "energy-curvature" that `ground_state` uses.

    Raises `InputError` for a bad value, a cell that does not suit the density or is past the host's limits, or a
    temperature at which the ions would not move. docs/simulation.md describes the methods.
    """

    method: str = METHOD.default
    target: str = TARGET.default

    kind = "lattice"
    revision = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        validate(self, METHOD, TARGET)
        if self.target == "energy-curvature" and self.method != "flat-histogram":
            raise InputError("The curvature of the energy is measured by flat-histogram only.", "method")

    @cached_property
    def _method(self) -> Method:
        return plan(self._cell, METHODS[self.method], self._reach)

    @cached_property
    def _reach(self) -> int:
        """The curve's points lie this many ions to either side of neutrality."""
        return removable_ions(self._cell) if self.target == "curve" else 0

    def as_of(self, revision: int) -> Simulation:
        return _LatticeV1(self.system, **self.settings()) if revision == 1 else self

    def hindrance(self) -> str:
        return sizing.frozen(self.system, self.target == "curve")

    @property
    def walkers(self) -> int:
        return self._method.walkers

    @property
    def blocks(self) -> int:
        return self._method.blocks

    def guide(self, ledger: Ledger) -> Arrays:
        return self._method.guide(ledger)

    def advance(
        self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator, part: Slice
    ) -> Chunk:
        return self._method.advance(walker, step, state, guide, rng, part)

    def recorded(self, record: Arrays, parts: Sequence[Arrays], step: int) -> Arrays:
        ions = self._method.recorded
        return records.merged(self._cell, ions, record, parts, step) if ions else {}

    def fits(self, record: Arrays) -> bool:
        return not record or records.fits(self._cell, self._method.recorded, record)

    def charges(self, record: Arrays, states: Sequence[Arrays], ledger: Ledger) -> dict[int, records.Charge]:
        """What a run can show of its ions, by their excess over neutrality."""
        found = records.charges(self._cell, record) if record else {}
        return found if 0 in found else records.unrecorded(self._cell, states, ledger) | found

    def estimate(self, ledger: Ledger) -> Estimate:
        method, cell = self._method, self._cell
        mu, layers = method.chemical_potential(ledger), ledger.kept["layers"].sum(axis=(0, 1))
        known = np.asarray(np.isfinite(mu).all(axis=0))
        error = standard_error(np.where(known, mu, 0))
        states = [
            {"ions": method.low + int(i), "chemical_potential": float(mu[0, i]), "error": float(error[i])}
            for i in np.flatnonzero(known)
        ]
        details: Row = {
            "neutral_ions": cell.neutral,
            "density": cell.system.density,
            "smoothing": smoothing.DESCRIPTION,
        }
        if layers.any():
            details["layer_densities"] = (layers / layers.sum() * cell.neutral / cell.area).tolist()
        if "hops" in ledger.kept:
            details["acceptance"] = float(np.divide(*ledger.kept["hops"].sum(axis=(0, 1))))
        estimate = self._curve(mu, known)
        if self.target == "energy-curvature":
            details["energy_curvature"] = found = self._energy_curvature(ledger)
            relative = abs(found["error"] / found["capacitance_over_helmholtz"]) if found else math.inf
            estimate = replace(estimate, uncertainty=relative)
        warnings = [*self.cautions(), *method.warnings(ledger)]
        mixed = bool(known.all()) and method.mixed(ledger)
        if not mixed:
            details["mixing_progress"] = method.mixing_progress(ledger)
        return replace(estimate, mixed=mixed, charge_states=states, details=details, warnings=warnings)

    def _stretch(self, mu: Floats, known: np.ndarray) -> tuple[Floats, np.ndarray, Floats]:
        """The unbroken stretch of known μ(M) around neutrality, and the excess and potential between its points."""
        method, cell = self._method, self._cell
        unknown = np.r_[-1, np.flatnonzero(~known), len(known)] + method.low
        first, last = unknown[unknown < cell.neutral].max() + 1, unknown[unknown >= cell.neutral].min()
        mu = mu[:, first - method.low : last - method.low]
        return mu, np.arange(first + 1, last) - cell.neutral, -(mu[:, 1:] + mu[:, :-1]) / 2

    def voltages(self, charge_states: Sequence[Row]) -> dict[int, float]:
        """The volts at each excess of ions on electrode 1, from a result's charge states."""
        method = self._method
        mu = np.full((1, method.high - method.low), np.nan)
        for state in charge_states:
            mu[0, state["ions"] - method.low] = state["chemical_potential"]
        _, excess, potential = self._stretch(mu, np.isfinite(mu[0]))
        return cell_voltages(self.system, self._cell.area, excess, potential[0]) if 0 in excess else {0: 0.0}

    def _curve(self, mu: Floats, known: np.ndarray) -> Estimate:
        cell = self._cell
        mu, excess, potential = self._stretch(mu, known)
        if 0 not in excess:
            return Estimate()
        shown = np.flatnonzero(np.abs(excess) <= self._reach)[::-1]
        capacitance = smoothing.capacitance(mu, cell.system.reduced_temperature) / cell.area
        return cell_estimate(self.system, -excess[shown] / cell.area, potential[:, shown], capacitance[:, shown])

    def _energy_curvature(self, ledger: Ledger) -> Row | None:
        """1/(d²E/dQ²) over Helmholtz, from a straight line through the energy of each added ion."""
        method, cell = self._method, self._cell
        assert isinstance(method, Windowed)
        excess = np.arange(method.low, method.high) + 0.5 - cell.neutral
        near = np.abs(excess) < min(-excess[0], excess[-1]) + 0.1
        with np.errstate(all="ignore"):
            rows = method.energy_gain(ledger)[:, near] @ excess[near] / np.sum(excess[near] ** 2)
            rows = 2 * math.pi / (rows * cell.area)
        if not np.isfinite(rows).all():
            return None
        return {"capacitance_over_helmholtz": float(rows[0]), "error": float(standard_error(rows))}


@dataclass(frozen=True)
class _LatticeV1(Lattice):
    """Reads the stored runs of revision 1."""

    @cached_property
    def _method(self) -> Method:
        return plan(self._cell, Widom if self.method == "widom" else HistogramV1, self._reach)

    @cached_property
    def _reach(self) -> int:
        """The curve always stopped at half the depth."""
        return depleted_ions(self._cell, self._cell.depth / 2) if self.target == "curve" else 0


@lru_cache(maxsize=64)
def plan(cell: LatticeCell, method: type[Method], reach: int) -> Method:
    """The range of M: the points to show, and enough beyond them to smooth over. Only a curve's is recorded."""
    step = np.diff(-cell.surface_potential(cell.neutral + np.array([0.0, 1.0])))[0]
    margin = int(
        np.clip(math.ceil(smoothing.WIDTH * cell.system.reduced_temperature / step), 4, smoothing.MOST_IONS)
    )
    below, above = (reach + 1, reach + 4) if reach else (margin, margin)
    low, high = max(cell.neutral - below, 0), min(cell.neutral + above, cell.sites)
    return method(cell, low, high, records.recorded_ions(cell, low, high) if reach else range(0))
