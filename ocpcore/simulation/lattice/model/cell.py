"""The lattice cell: its shape, its ions and the range of their number."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ocpcore import limits
from ocpcore.errors import InputError, quoted
from ocpcore.simulation.lattice.model.scales import BulkScales
from ocpcore.simulation.lattice.model.tables import Integers, Tables, tables
from ocpcore.system import System, as_sampled
from ocpcore.theory import minimized
from ocpcore.theory.closed_forms import bound_density
from ocpcore.theory.diffuse_layer import one_component
from ocpcore.units import Floats

FEWEST_IONS = 2
AUTO = "auto"
_DEEP_COLD, _CROWDED = 0.015, 0.2  # T*, and bound ions to a site


@dataclass(frozen=True)
class Shape:
    """Like `parameters.Number`, for a cell written as side × side × depth."""

    name: str = "cell"
    label: str = "Cell"
    default: str = "20x20x10"
    help: str = (
        "Side × side × depth of the simulated cell, in ion diameters, or auto for one that suits the system. "
        "The paper uses 20x20x10."
    )
    place: str = "simulation"

    def lengths(self, value: object) -> tuple[int, int]:
        match = re.fullmatch(r"(\d{1,9})[x×](\d{1,9})[x×](\d{1,9})", str(value).lower().replace(" ", ""))
        side, other, depth = map(int, match.groups()) if match else (0, 0, 0)
        if side != other or min(side, depth) < 2:
            raise InputError(
                f"{quoted(value)} is not allowed; give LxLxH with a square base and whole lengths of 2 or more, "
                f"such as 20x20x10, or {AUTO}.",
                self.name,
            )
        limits.CELL_SIDE.check(side, self.name, quoted(value))
        limits.CELL_DEPTH.check(depth, self.name, quoted(value))
        return side, depth

    def parse(self, value: object) -> str:
        if str(value).strip().lower() == AUTO:
            return AUTO
        side, depth = self.lengths(value)
        return f"{side}x{side}x{depth}"


CELL = Shape()


@dataclass(frozen=True)
class LatticeCell:
    """`neutral` ions cancel the background. `system` has the density that this whole number gives."""

    side: int
    depth: int
    neutral: int
    system: System
    sums: str

    @property
    def area(self) -> int:
        return self.side**2

    @property
    def sites(self) -> int:
        return self.area * self.depth

    @property
    def room(self) -> float:
        """How wide the depletion layer may grow: half the depth, or more where that leaves bulk enough."""
        return max(self.depth / 2, self.depth - BulkScales.of(self.system).least_bulk)

    @property
    def tables(self) -> Tables:
        return tables(self.side, self.depth, self.neutral, 2 * self.neutral + 30, self.system.gamma, self.sums)

    def surface_potential(self, ions: Floats) -> Floats:
        """The theory's ψ when the cell holds this many ions."""
        charge = (self.neutral - ions) / self.area
        return minimized.potential_at(self.system, self.system.reduced_temperature, charge)

    def theory(self, ions: Floats) -> Floats:
        """The theory's chemical potential, which lacks the bulk's correlation energy."""
        ideal = self.system.reduced_temperature * np.log(self.system.density / (1 - self.system.density))
        return np.asarray(ideal - self.surface_potential(ions))

    def depletion_width(self, ions: Floats) -> Floats:
        """The theory's width of the charged layer, in lattice spacings."""
        system = self.system
        layer = one_component(self.surface_potential(ions), system.density, system.reduced_temperature)[0]
        return layer / system.density

    def random_sites(self, count: int, rng: np.random.Generator) -> Integers:
        return rng.choice(self.sites, count, replace=False).astype(np.int32)

    def centres(self, sites: Integers) -> Floats:
        return np.column_stack(np.unravel_index(sites, (self.side, self.side, self.depth))).astype(np.float64) + 0.5


def make_cell(system: System, shape: str, sums: str) -> LatticeCell:
    side, depth = CELL.lengths(shape)
    sites = side * side * depth
    neutral = round(system.density * sites)
    limits.IONS.check(neutral, "cell", f"{quoted(shape)} at Na³ = {system.density:g}")
    if min(neutral, sites - neutral) < FEWEST_IONS or neutral / sites > 0.9:
        raise InputError(
            f"{quoted(shape)} would hold {neutral} ion(s) on {sites} sites at Na³ = {system.density:g}; it needs "
            f"at least {FEWEST_IONS} ions, and room for them to move. Give a larger cell, or {AUTO}.",
            "cell",
        )
    return LatticeCell(side, depth, neutral, as_sampled(system).replace(density=neutral / sites), sums)


def depleted_ions(cell: LatticeCell, room: float) -> int:
    """How many ions can leave before the depletion layer outgrows this room, or the potential has risen so far past
    the collapse (by 3 V_im + 10 k_BT) that only the plain depletion layer is left to see."""
    removed = np.unique(np.linspace(1, math.ceil(cell.neutral * room / cell.depth), 200).round())
    ions = cell.neutral - removed
    rise = cell.surface_potential(ions) - cell.system.gamma / 2
    within = (cell.depletion_width(ions) <= room + 0.1) & (rise <= 1.5 + 10 * cell.system.reduced_temperature)
    return int(removed[within].max(initial=1))


@lru_cache(maxsize=256)
def removable_ions(cell: LatticeCell) -> int:
    """How many ions the curve takes from the anode, and gives to the cathode.

    In deep cold the cathode's ions crystallise on every other site, and no walker gets past that. The curve stops
    short of it, though never before the anode's collapse.
    """
    most, bound = depleted_ions(cell, cell.room), bound_density(cell.system)
    if cell.system.reduced_temperature > _DEEP_COLD:
        return most
    return min(most, math.ceil(max(_CROWDED - bound, 1.1 * bound) * cell.area))
