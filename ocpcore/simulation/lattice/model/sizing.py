"""The cell that suits a system, and what to tell of a cell that does not."""

import itertools
import math
from functools import lru_cache

import numpy as np

from ocpcore import limits
from ocpcore.errors import InputError
from ocpcore.parameters import DENSITY, GAMMA, SUMS, TEMPERATURE
from ocpcore.simulation.base import COLDEST
from ocpcore.simulation.lattice.model.cell import LatticeCell, make_cell, removable_ions
from ocpcore.simulation.lattice.model.scales import BulkScales
from ocpcore.system import System, as_sampled, differences
from ocpcore.theory import minimized
from ocpcore.theory.diffuse_layer import one_component

FEWEST_BOUND = 10.3  # ions on the metal, as in the paper's cell
FEWEST_STEPS = 12  # ions to take from the anode, for a curve of 25 points
TOLERANCE = 0.02
# A cell is widened against the ripple up to this many ions. The time to mix grows about as their cube.
AFFORDABLE_IONS = 140
# Past these values of `BulkScales.pinning` and `.coupling`, a whole curve does not mix in minutes.
FROZEN_PINNING, FROZEN_COUPLING = 18.0, 56.0
FROZEN_COUPLING_AT_ZERO = 80.0  # for C(0) alone
# Past this pinning, the ions order in patterns that depend on the cell's shape.
LOCKED_PINNING = 10.0


def _depths(scales: BulkScales, gamma: float) -> tuple[float, float]:
    """The least depth that reaches the collapse, and that which shows the curve well past it."""
    binding = max(gamma, 1) / 2
    at_rest = scales.depletion(binding) + 2.4 * scales.spacing
    least, ample = (
        scales.depletion(binding + beyond) + scales.least_bulk
        for beyond in (scales.heat, max(0.5, 3 * scales.heat))
    )
    return max(least, 4.5 * scales.screening), max(ample, at_rest, 4.5 * scales.screening, 4)


def _least_side(scales: BulkScales, gamma: float) -> float:
    bound = scales.density * scales.depletion(max(gamma, 1) / 2)
    return max(math.sqrt(FEWEST_BOUND / bound), 6.5 * scales.spacing, 10)


def _fits(scales: BulkScales, gamma: float, widest: float, deepest: float, most_ions: float) -> bool:
    side, depth = math.ceil(_least_side(scales, gamma)), math.ceil(_depths(scales, gamma)[0])
    return side <= widest and depth <= deepest and scales.density * side**2 * max(depth, 4) <= most_ions


def _frozen(scales: BulkScales, coupling: float = FROZEN_COUPLING) -> bool:
    return scales.heat < COLDEST or scales.pinning > FROZEN_PINNING or scales.coupling > coupling


def _limits() -> tuple[float, float, float]:
    return limits.CELL_SIDE.value, limits.CELL_DEPTH.value, limits.IONS.value


@lru_cache(maxsize=256)
def _charging(system: System) -> tuple[float, float]:
    """With M fixed, an ion that goes from the metal to the bulk costs stiffness/2S. Such moves are a share of C(0).

    The bound layer, the depletion layer and the field of one on the other are taken as three linear capacitors.
    """
    heat, gap = system.reduced_temperature, 2 * math.pi
    rest = minimized.potential_at(system, heat, np.zeros(1))
    whole, diffuse = (
        minimized.electrode(system, heat, rest).capacitance[0],
        one_component(rest, system.density, heat)[1][0],
    )
    bound = 1 / max(whole - diffuse, 1e-9)
    stiffness = max(1 / diffuse - gap + min(bound, gap), gap)
    return float(stiffness), float(min(max((gap - min(bound, gap)) ** 2 / stiffness * whole, diffuse / whole), 1))


def ripple(system: System, side: int) -> float:
    """About how far C(0) may be off, as a share, because the bulk holds a whole number of ions.

    In a narrow, cold cell each costs many k_BT, and the bulk gives them up in steps, as in a Coulomb blockade.
    """
    stiffness, share = _charging(system)
    energy = stiffness / (side**2 * system.reduced_temperature)
    if energy < 1:
        return 0.0
    # The number's variance is largest halfway between two whole numbers. In a wide cell it is 1/energy.
    offsets = np.arange(10) + 0.5
    weights = np.exp(-energy * (offsets**2 - 0.25) / 2)
    return float(share * abs(energy * (weights @ offsets**2) / weights.sum() - 1))


def _smooth_side(system: System, side: int) -> int:
    """The least side from this one on at which the ripple is well within the tolerance."""
    return next(wider for wider in itertools.count(side) if ripple(system, wider) <= 0.75 * TOLERANCE)


def suitable_cell(system: System) -> str:
    """The smallest cell that gives the whole curve of a large one, as far as the limits and the time allow."""
    return _suitable_cell(as_sampled(system), *_limits())


@lru_cache(maxsize=256)
def _suitable_cell(system: System, widest: float, deepest: float, most_ions: float) -> str:
    scales = BulkScales.of(system)
    side, (least, ample) = math.ceil(_least_side(scales, system.gamma)), _depths(scales, system.gamma)
    if not _fits(scales, system.gamma, widest, deepest, most_ions):
        raise InputError(
            f"No allowed cell serves Na³ = {system.density:g} and γ = {system.gamma:g} "
            f"at {system.temperature:,.10g} K. It would take a cell of {side}x{side}x{math.ceil(least)}, "
            f"where the limits are a side of {widest:g}, a depth of {deepest:g} and {most_ions:g} ions. "
            f"{_advice(system)}".strip(),
            "cell",
        )
    depth = min(math.ceil(ample), int(deepest), int(most_ions / (system.density * side**2)))
    row = system.density * depth  # ions over each site of the metal
    widest = int(min(widest, math.sqrt(most_ions / row)))
    side = max(side, min(_smooth_side(system, side), int(math.sqrt(AFFORDABLE_IONS / row)), widest))

    def cell(side: int) -> LatticeCell:
        return make_cell(system, f"{side}x{side}x{depth}", SUMS.default)

    def rounding(side: int) -> float:
        return max(abs(round(row * side**2) / (row * side**2) - 1), 0.005)

    while side < widest and removable_ions(cell(side)) < FEWEST_STEPS:
        side += 1
    sides = range(side, min(side + 2, widest) + 1)
    # Cold, crowded bound ions order on every other site, which an odd side would frustrate.
    even = [one for one in sides if one % 2 == 0 and system.density > 0.02 and scales.heat < 0.1]
    side = min(even or sides, key=rounding)
    return f"{side}x{side}x{depth}"


def nearest_workable(system: System) -> System | None:
    """The closest positions of the sliders at which a cell serves and the lattice is not frozen."""
    return _nearest_workable(system, *_limits())


@lru_cache(maxsize=64)
def _nearest_workable(system: System, *allowed: float) -> System | None:
    if not _frozen(BulkScales.of(system)) and _fits(BulkScales.of(system), system.gamma, *allowed):
        return system
    here = np.array([system.density, max(system.temperature, 1), system.gamma])
    axes = [
        np.union1d(number.stops, value) for number, value in zip((DENSITY, TEMPERATURE, GAMMA), here, strict=True)
    ]
    axes[1], axes[2] = axes[1][axes[1] > 0], np.union1d(axes[2][axes[2] < here[2]][9::5], here[2])
    points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)
    # Each slider that must move counts as a further factor of two.
    distance = np.abs(np.log2(points / here)).sum(axis=1) + (points != here).sum(axis=1)
    kelvin = system.units.kelvin
    for density, temperature, gamma in points[np.argsort(distance, kind="stable")].tolist():
        scales = BulkScales(density, temperature / kelvin)
        if not _frozen(scales) and _fits(scales, gamma, *allowed):
            return system.replace(density=density, temperature=temperature, gamma=gamma)
    return None


def changes(system: System, other: System) -> str:
    """Where the other differs, in words."""
    return " and ".join(parameter.stated(value) for parameter, value in differences(other, system).items())


def _advice(system: System) -> str:
    other = nearest_workable(system)
    return f"The nearest setting that works is {changes(system, other)}." if other and other != system else ""


def frozen(system: System, whole_curve: bool = True) -> str:
    """A warning if the ions can hardly move, or else nothing."""
    if not _frozen(BulkScales.of(system), FROZEN_COUPLING if whole_curve else FROZEN_COUPLING_AT_ZERO):
        return ""
    cause = f"The lattice is frozen here: at {system.temperature:g} K its ions hardly move"
    return f"{cause}, and a run is unlikely to mix. {_advice(system)}".strip()


@lru_cache(maxsize=64)
def cell_warnings(system: System, cell: LatticeCell) -> tuple[str, ...]:
    """Where the cell falls short of the system that was asked for."""
    warnings, scales = [], BulkScales.of(cell.system)
    width = float(cell.depletion_width(np.array([float(cell.neutral)]))[0])
    if max(width, 2 * scales.screening) > cell.room + 0.1:
        needed = math.ceil(_depths(scales, system.gamma)[1])
        warnings.append(
            "The cell is too shallow: even at zero voltage the double layer leaves too little bulk behind it. "
            f"Give it a depth of {needed}, or give the cell auto."
        )
    elif (size := ripple(system, cell.side)) > TOLERANCE:
        amount = f"up to about {size:.0%}" if size < 0.5 else "half or more"
        warnings.append(
            "The cell is too narrow here: the bulk gives up its ions one at a time, which ripples the curve. "
            f"C(0) may differ from a large cell's by {amount}, beyond its error bar. "
            f"A side of {_smooth_side(system, cell.side)} would smooth it."
        )
    if scales.pinning > LOCKED_PINNING:
        warnings.append(
            "The ions lock to the lattice here, in patterns that depend on the cell's shape. C(0) may differ from "
            "another cell's by well over its error bar."
        )
    if abs(cell.system.density / system.density - 1) > TOLERANCE:
        warnings.append(
            f"The cell holds {cell.neutral} whole ions, so it simulates Na³ = {cell.system.density:.3g}."
        )
    return tuple(warnings)
