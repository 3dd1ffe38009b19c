"""What is published, in words, about the glass experiment of Mariappan, Heins and Roling.

Their data points are not available, and none is invented here. These are guides, each with its source.
"""

import math
from dataclasses import dataclass

from ocpcore.theory import calibrated
from ocpcore.units import Units


@dataclass(frozen=True)
class QuotedValue:
    """A level or a band of capacitance (µF/cm²), or a voltage (V)."""

    label: str
    source: str
    capacitance: tuple[float, ...] = ()
    voltage: float | None = None

    @property
    def cited(self) -> str:
        """The paper that makes the statement."""
        return next(word for word in self.source.replace(",", "").split() if word.startswith("arXiv"))


def _capacitance(thickness: float, epsilon: float) -> float:
    """C/S = ε/4πd*. Taking d* as the unit of length makes it 1/4π."""
    return Units.of(epsilon, thickness, 1).uF_cm2 / (4 * math.pi)


LARGEST_MEASURED = 400.0
THICKNESSES = 0.7, 0.2  # d*, in Å
GUIDES = (
    QuotedValue(
        "Glass: up to 400 µF/cm²",
        "arXiv:1005.1693, section I, reporting arXiv:0904.3856",
        (LARGEST_MEASURED,),
    ),
    QuotedValue(
        "d* = 0.2–0.7 Å, if ε = 10",
        "arXiv:1005.1693, section I, for d*; ε = 10 is our inference",
        tuple(_capacitance(thickness, 10) for thickness in THICKNESSES),
    ),
    QuotedValue("Glass peaks near 1 V", "Mariappan, Heins and Roling, arXiv:0904.3856, abstract", voltage=1.0),
)


def model_ceiling() -> str:
    """The most that the lattice model allows for the glass, in words."""
    most = calibrated.document()["glass"]["interface_uF_cm2"]
    return (
        "For a = 2 Å, 573 K and ε from 2 to 10, the curve fitted to our simulations allows, within its range, "
        f"at most {most / 2:.0f} µF/cm² at zero voltage between equal electrodes, or {most:.0f} for one interface, "
        f"against the reported {LARGEST_MEASURED:.0f}."
    )
