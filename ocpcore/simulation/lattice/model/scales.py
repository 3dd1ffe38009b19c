"""The lengths and couplings that decide how large a cell must be, and how hard it is to sample."""

import math
from dataclasses import dataclass

from ocpcore.system import System


@dataclass(frozen=True)
class BulkScales:
    """Of the bulk, in reduced units. Above half filling, the empty sites are what moves."""

    density: float
    heat: float

    @classmethod
    def of(cls, system: System) -> "BulkScales":
        return cls(system.density, system.reduced_temperature)

    @property
    def _carriers(self) -> float:
        return min(self.density, 1 - self.density)

    @property
    def spacing(self) -> float:
        """The Wigner–Seitz radius r_s."""
        return float((3 / (4 * math.pi * self._carriers)) ** (1 / 3))

    @property
    def screening(self) -> float:
        """The Debye length."""
        return math.sqrt(self.heat / (4 * math.pi * self.density * (1 - self.density)))

    @property
    def coupling(self) -> float:
        """Γ: the repulsion of two ions r_s apart, in k_BT."""
        return 1 / (self.spacing * self.heat)

    @property
    def pinning(self) -> float:
        """What it costs an ion to step one site from the middle of its own share of the background, in k_BT."""
        return 2 * math.pi / 3 * self._carriers / self.heat

    @property
    def correlation(self) -> float:
        """About the energy of a cold ion: a Wigner crystal's, less that of the background on its own site."""
        return -0.896 / self.spacing + 2.84 * self._carriers

    @property
    def least_bulk(self) -> float:
        """The depth that must stay neutral behind a depletion layer: a layer of ions, and room to screen."""
        return max(1.75 * self.spacing, 2.5 * self.screening)

    def depletion(self, potential: float) -> float:
        """The width of the depletion layer at this surface potential, at T = 0. Heat only narrows it."""
        return math.sqrt(potential / (2 * math.pi * self.density))
