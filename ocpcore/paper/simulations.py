"""The simulations behind the paper's figures and stated numbers, in named sets."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ocpcore.paper.studies import FINITE_SIZE, GROUND_STATE, PINNED_ION
from ocpcore.parameters import SUMS
from ocpcore.simulation.base import Simulation
from ocpcore.simulation.lattice import Lattice
from ocpcore.simulation.liquid import LIQUID_PRESETS, Liquid
from ocpcore.system import System

LATTICE_KELVINS = (350, 600, 1200)
KELVINS_BY_DENSITY = {0.01: (350, 600, 1200, 2000, 3000), 0.1: (600, 800, 1200, 2000, 3000)}
GROUND_STATE_DENSITIES = (0.01, 0.03, 0.1, 0.3)
COLD_KELVINS, COLD_SIDES = (150, 100, 75), (20, 34, 48)
_PROTOCOL = (System(temperature=350), System(temperature=1200), System(density=0.1, temperature=1200))


@dataclass(frozen=True)
class Set:
    simulations: Callable[[], list[Simulation]]
    precision: float


def _liquid(name: str, sums: str = SUMS.default, **changes: float) -> Liquid:
    liquid = LIQUID_PRESETS[name].liquid
    return replace(liquid, system=liquid.system.replace(**changes), sums=sums)


def _lattice_against_temperature() -> list[Simulation]:
    return [
        Lattice(System(density=density, temperature=kelvin), sums=sums, target="zero-voltage")
        for density, kelvins in KELVINS_BY_DENSITY.items()
        for sums in SUMS.options
        for kelvin in kelvins
    ]


def _liquids_against_temperature() -> list[Simulation]:
    return [
        replace(_liquid(name, temperature=kelvin), target="zero-voltage")
        for name in ("liquid-4", "liquid-2")
        for kelvin in (600, 1200, 2000, 3000)
    ]


SETS = {
    "profile": Set(lambda: [Lattice(System(temperature=350), "20x20x20", target="zero-voltage")], 0.003),
    "protocol": Set(lambda: [Lattice(system, method="widom", target="zero-voltage") for system in _PROTOCOL], 1),
    "lattice-voltage": Set(lambda: [Lattice(System(temperature=kelvin)) for kelvin in LATTICE_KELVINS], 0.01),
    "lattice-temperature": Set(_lattice_against_temperature, 0.015),
    "lattice-interface": Set(lambda: [Lattice(System(area_ratio=math.inf))], 0.01),
    "liquid-temperature": Set(_liquids_against_temperature, 0.04),
    "liquid-size": Set(
        lambda: [replace(_liquid("liquid-2"), side=side, target="zero-voltage") for side in (16, 20, 28)], 0.04
    ),
    "liquid-interface": Set(
        lambda: [_liquid("liquid-2", sums, area_ratio=math.inf) for sums in SUMS.options], 0.05
    ),
    "trivalent": Set(lambda: [_liquid("trivalent", sums) for sums in SUMS.options], 0.05),
    "salt": Set(
        lambda: [_liquid(name, sums) for name in ("lacl3-0.5m", "lacl3-1.5m") for sums in SUMS.options], 0.05
    ),
    **{
        f"finite-size-{kelvin}": Set(partial(FINITE_SIZE.runs, System(temperature=kelvin)), FINITE_SIZE.precision)
        for kelvin in LATTICE_KELVINS
    },
    **{
        f"ground-state-{density}": Set(
            partial(GROUND_STATE.runs, System(density=density)), 0.03 if density < 0.1 else 0.05
        )
        for density in GROUND_STATE_DENSITIES
    },
    "cold": Set(
        lambda: [
            Lattice(System(temperature=kelvin), f"{side}x{side}x10", target="zero-voltage")
            for side in COLD_SIDES
            for kelvin in COLD_KELVINS
        ],
        0.03,
    ),
    "pinned-ion": Set(
        lambda: [run for sums in SUMS.options for run in PINNED_ION.runs(System(temperature=350), sums=sums)],
        PINNED_ION.precision,
    ),
}
