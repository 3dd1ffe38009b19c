"""The lattice cell: its shape, its ions and the range of their number."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ocpcore import limits
from ocpcore.errors import InputError, quoted
from ocpcore.simulation.base import Snapshot
from ocpcore.simulation.lattice.tables import Integers, Tables, tables
from ocpcore.system import System
from ocpcore.theory import minimized
from ocpcore.theory.diffuse_layer import one_component
from ocpcore.units import Floats

FEWEST_IONS = 2


@dataclass(frozen=True)
class Shape:
    """Like `parameters.Number`, for a cell written as side × side × depth."""

    name: str = "cell"
    label: str = "Cell"
    default: str = "20x20x10"
    help: str = "Side × side × depth of the simulated cell, in ion diameters. The paper uses 20x20x10."

    def lengths(self, value: object) -> tuple[int, int]:
        match = re.fullmatch(r"(\d{1,9})[x×](\d{1,9})[x×](\d{1,9})", str(value).lower().replace(" ", ""))
        side, other, depth = map(int, match.groups()) if match else (0, 0, 0)
        if side != other or min(side, depth) < 2:
            raise InputError(
                f"{quoted(value)} is not allowed; give LxLxH with a square base and whole lengths of 2 or more, "
                f"such as {self.default}.",
                self.name,
            )
        limits.CELL_SIDE.check(side, self.name, quoted(value))
        limits.CELL_DEPTH.check(depth, self.name, quoted(value))
        return side, depth

    def parse(self, value: object) -> str:
        side, depth = self.lengths(value)
        return f"{side}x{side}x{depth}"


CELL = Shape()


@dataclass(frozen=True)
class Cell:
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
    def tables(self) -> Tables:
        return tables(self.side, self.depth, self.neutral, 2 * self.neutral + 30, self.system.gamma, self.sums)

    def surface_potential(self, ions: Floats) -> Floats:
        """The theory's ψ when the cell holds this many ions."""
        charge = (self.neutral - ions) / self.area
        return minimized.potential_at(self.system, self.system.reduced_temperature, charge)

    def depletion_width(self, ions: Floats) -> Floats:
        """The theory's width of the charged layer, in lattice spacings."""
        system = self.system
        layer = one_component(self.surface_potential(ions), system.density, system.reduced_temperature)[0]
        return layer / system.density

    def random_sites(self, count: int, rng: np.random.Generator) -> Integers:
        return rng.choice(self.sites, count, replace=False).astype(np.int32)

    def snapshot(self, sites: Integers) -> Snapshot:
        centres = (
            np.column_stack(np.unravel_index(sites, (self.side, self.side, self.depth))).astype(np.float64) + 0.5
        )
        return Snapshot(self.side, self.depth, {"cations": centres}, {"cations": 1.0})


def make_cell(system: System, shape: str, sums: str) -> Cell:
    side, depth = CELL.lengths(shape)
    sites = side * side * depth
    neutral = round(system.density * sites)
    limits.IONS.check(neutral, "cell", f"{quoted(shape)} at Na³ = {system.density:g}")
    if min(neutral, sites - neutral) < FEWEST_IONS or neutral / sites > 0.9:
        raise InputError(
            f"{quoted(shape)} would hold {neutral} ion(s) on {sites} sites at Na³ = {system.density:g}; it needs "
            f"at least {FEWEST_IONS} ions, and room for them to move. Give a larger cell or another density.",
            "cell",
        )
    return Cell(side, depth, neutral, system.replace(density=neutral / sites, area_ratio=1), sums)


@lru_cache(maxsize=64)
def removable_ions(cell: Cell) -> int:
    """How many ions the curve takes from the anode.

    It stops where the depletion layer passes half the cell's depth, or where the potential has risen so far past
    the collapse (by 3 V_im + 10 k_BT) that only the plain depletion layer is left to see.
    """
    removed = np.unique(np.linspace(1, math.ceil(cell.neutral / 2), 200).round())
    ions = cell.neutral - removed
    rise = cell.surface_potential(ions) - cell.system.gamma / 2
    within = (cell.depletion_width(ions) <= cell.depth / 2 + 0.1) & (
        rise <= 1.5 + 10 * cell.system.reduced_temperature
    )
    return int(removed[within].max(initial=1))


@lru_cache(maxsize=64)
def cell_warnings(density: float, cell: Cell) -> tuple[str, ...]:
    """Where the cell falls short of the system that was asked for."""
    warnings = []
    width = float(cell.depletion_width(np.array([float(cell.neutral)]))[0])
    screening = math.sqrt(cell.system.reduced_temperature / (4 * math.pi * cell.system.density))
    if max(width, 2 * screening) > cell.depth / 2:
        needed = math.ceil(2 * max(width, 2 * screening))
        warnings.append(
            f"The cell is too shallow: the double layer reaches past half of its depth of {cell.depth} even at "
            "zero "
            f"voltage. Give it a depth of {needed} or more."
        )
    if abs(cell.system.density / density - 1) > 0.02:
        warnings.append(
            f"The cell holds {cell.neutral} whole ions, so it simulates Na³ = {cell.system.density:.3g}."
        )
    return tuple(warnings)
