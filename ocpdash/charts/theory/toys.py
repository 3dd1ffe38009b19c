"""The lessons' toys, as tables that the browser reads off. Lengths are in ion diameters, and energies in eV."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ocpcore import System
from ocpcore.theory import image_charges
from ocpdash.charts.base.figure import Json

_HIGHEST, _FARTHEST = 8.0, 24.0  # to which an ion can be dragged, from the metal and from another ion
_EPSILONS = (2.0, 80.0)  # over which the energy's axis stands still
_SHEET_WIDTH = 0.6  # in spacings. Ions so wide are a sheet to a part in 10,000


@dataclass(frozen=True)
class Toy:
    """Each table has the same length at any setting, so that two frames of a drag can be blended."""

    kind: str
    numbers: dict[str, Any]

    def sketch(self) -> Json:
        return {"kind": self.kind} | {name: np.asarray(value).tolist() for name, value in self.numbers.items()}


def _shared(system: System) -> dict[str, float]:
    heat = system.reduced_temperature * system.units.electronvolt
    return {"diameter": system.diameter, "valence": system.valence, "heat": heat}


def ion(system: System) -> Toy:
    """One ion and its image. `along` and `induced` are for a height of 1, and scale with it."""
    heights = np.geomspace(image_charges.CONTACT, _HIGHEST, 33)
    energies = image_charges.binding_energy(heights) * system.units.electronvolt
    along = np.sinh(np.linspace(-4.5, 4.5, 91))
    strongest, weakest = (system.epsilon / epsilon for epsilon in _EPSILONS)
    numbers = _shared(system)
    span = energies[-1] * min(weakest, 1) / 1.2, max(energies[0] * max(strongest, 1), 2 * numbers["heat"]) * 1.5
    tables = {"heights": heights, "energies": energies, "along": along}
    return Toy("ion", numbers | tables | {"induced": image_charges.induced_charge(1, along), "span": span})


def pair(system: System) -> Toy:
    """Two ions on the metal, with their images and without."""
    spacing = image_charges.bound_spacing(system)
    distances = np.geomspace(1, max(_FARTHEST, 1.25 * spacing), 81)
    free, bound = (
        image_charges.pair_energy(distances, images) * system.units.electronvolt for images in (False, True)
    )
    return Toy("pair", _shared(system) | {"spacing": spacing, "distances": distances, "free": free, "bound": bound})


def sheet(system: System) -> Toy:
    """The bound charge, from a sheet (`gathered` is 0) to points (1). `limit` is in µF/cm²."""
    spacing, gathered = image_charges.bound_spacing(system), np.linspace(0, 1, 126)
    widths = _SHEET_WIDTH * spacing * (1 - gathered) ** 1.25  # less of the way is spent where nothing shows yet
    tables = {"gathered": gathered, "widths": widths, "ratios": image_charges.layer_over_helmholtz(spacing, widths)}
    limit = system.helmholtz * system.units.uF_cm2
    return Toy("sheet", {"diameter": system.diameter, "spacing": spacing, "limit": limit} | tables)
