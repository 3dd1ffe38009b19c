"""A frozen, validated description of a capacitor."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ocpcore import parameters as p
from ocpcore.units import HELMHOLTZ, Units


@dataclass(frozen=True, kw_only=True)
class System:
    """An ionic conductor between two metal electrodes. A value out of range raises `InputError`.

    `density` is Na³, the mobile ions in a cube one ion wide, or a concentration such as "2e21/cm3" or "0.5M".
    `gamma` is γ, how strongly an ion binds to the metal, in units of the pull of its own image. `temperature` is
    in K, or a text such as "25C". `area_ratio` is S₂/S₁, the second electrode's area over the first's, and
    `math.inf` for one interface. `epsilon` is the conductor's relative permittivity ε. A mobile cation has the
    `diameter` a, in Å, and the `valence` Z, its charge in units of e.
    """

    density: float = p.DENSITY.default
    gamma: float = p.GAMMA.default
    temperature: float = p.TEMPERATURE.default
    area_ratio: float = p.AREA_RATIO.default
    epsilon: float = p.EPSILON.default
    diameter: float = p.DIAMETER.default
    valence: int = int(p.VALENCE.default)

    def __post_init__(self) -> None:
        object.__setattr__(self, "density", p.parse_density(self.density, p.DIAMETER.parse(self.diameter)))
        p.validate(self, *p.SYSTEM_PARAMETERS)

    def replace(self, **changes: Any) -> "System":
        """A checked copy with `changes` made to its parameters, as in `system.replace(temperature=300)`."""
        return replace(self, **changes)

    def to_dict(self) -> dict[str, Any]:
        """The parameters by name, fit for JSON and for the constructor: infinity is the string "inf"."""
        return {name: "inf" if math.isinf(value) else value for name, value in vars(self).items()}

    @property
    def units(self) -> Units:
        """The size of one reduced unit as `kelvin`, `volt`, `uF_cm2`, `angstrom`, `molar` and `electronvolt`."""
        return Units.of(self.epsilon, self.diameter, self.valence)

    @property
    def reduced_temperature(self) -> float:
        """T* = k_BT / (Z²e²/εa): the thermal energy over that of two ions in contact."""
        return self.temperature / self.units.kelvin

    @property
    def helmholtz(self) -> float:
        """Eq. 22: both Helmholtz layers in series, per area of electrode 1. Times `units.uF_cm2`, in µF/cm²."""
        return HELMHOLTZ / (1 + 1 / self.area_ratio)


def system_of(values: Mapping[str, Any]) -> System:
    """From values that may hold others too. What they lack, as older stored ones may, takes its default."""
    return System(**{item.name: values[item.name] for item in p.SYSTEM_PARAMETERS if item.name in values})


def as_sampled(system: System) -> System:
    """Equal for all the systems that one run serves."""
    return system.replace(**{item.name: item.default for item in p.SYSTEM_PARAMETERS if not item.affects_sampling})


def differences(system: System, other: System) -> dict[p.SystemParameter, float]:
    """Those of a system's values that the other does not share."""
    own = vars(system)
    return {item: own[item.name] for item in p.SYSTEM_PARAMETERS if own[item.name] != getattr(other, item.name)}
