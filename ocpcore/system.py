"""A frozen, validated description of a capacitor."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

from ocpcore import parameters as p
from ocpcore.units import HELMHOLTZ, Units


@dataclass(frozen=True, kw_only=True)
class System:
    """An ionic conductor between two metal electrodes.

    `density` is Na³, `gamma` the binding strength γ, `temperature` in K, `area_ratio` S2/S1 (`math.inf`
    for one interface), `epsilon` the dielectric constant, `diameter` a in Å and `valence` Z.
    `density` may also be a text such as "2e21/cm3" or "0.5M", and `temperature` one such as "25C".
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
        """A copy with some parameters changed."""
        return replace(self, **changes)

    def to_dict(self) -> dict[str, Any]:
        """The parameters, fit for JSON: an infinite area ratio is the string "inf"."""
        return asdict(self) | ({"area_ratio": "inf"} if math.isinf(self.area_ratio) else {})

    @property
    def units(self) -> Units:
        return Units.of(self.epsilon, self.diameter, self.valence)

    @property
    def reduced_temperature(self) -> float:
        """T* = k_BT / (Z²e²/εa)."""
        return self.temperature / self.units.kelvin

    @property
    def helmholtz(self) -> float:
        """Eq. 22: both Helmholtz layers in series, per area of electrode 1, reduced."""
        return HELMHOLTZ / (1 + 1 / self.area_ratio)
