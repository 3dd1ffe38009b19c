"""The parameters that only a liquid has. All affect sampling, and the page has those that have a `place`."""

from typing import Any

from ocpcore.errors import InputError, quoted
from ocpcore.parameters import SUMS, Choice, Number, ladder

SIZE_RATIO = Number(
    "size_ratio", "Size ratio A/a", 2.0, 0.1, 10,
    "Diameter of an anion over that of a cation. The paper's peak needs anions that are much the larger.",
    stops=(0.5, 2 / 3, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0), place="sliders",
)  # fmt: skip
PACKING = Number(
    "packing", "Packing ρ*", 0.5, 1e-6, 10,
    "Anions per volume, times a³ + A³. For monovalent ions the spheres fill π/6 of this share of the cell.",
    stops=(0.01, 0.02, 0.05, *(tenths / 10 for tenths in range(1, 9))),
)  # fmt: skip
MOLARITY = Number(
    "molarity", "Molarity", 0.5, 1e-6, 1000,
    "Concentration of the salt, which is that of its cations. It takes the place of the packing.",
    unit="mol/L", stops=ladder(0.02, 3),
)  # fmt: skip
SIDE = Number(
    "side", "Cell side L", 20.0, 1, 1e6,
    "Width of the cell, in cation diameters. It is half as deep. Twice the side holds eight times the ions.",
    stops=(8.0, 10.0, 12.0, 14.0, 16.0, 50 / 3, 20.0, 24.0, 30.0, 40.0, 50.0, 60.0), place="simulation",
)  # fmt: skip
CHARGING = Choice(
    "charging", "Charge the electrode with", ("cations", "anions", "both"),
    "Which species' number changes to charge the electrode. In a large cell it makes no difference.",
    place="simulation",
)  # fmt: skip
PROBE = Choice(
    "probe", "Bulk potential", ("auto", "plane", "volume"),
    "plane is the exact average over whole planes. volume is the paper's: the nearest copy of each ion, "
    "seen from a central volume. auto takes the one that the ions feel: plane with ewald, else volume.",
    place="simulation",
)  # fmt: skip
TARGET = Choice(
    "target", "Measure", ("curve", "zero-voltage"),
    "curve is the whole C–V curve. zero-voltage samples near neutrality only, which gives C(0) sooner.",
)  # fmt: skip
LIQUID_PARAMETERS = (SIZE_RATIO, PACKING, MOLARITY, SIDE, SUMS, CHARGING, PROBE, TARGET)

EXCESS = Number("excess", "Excess cations", 0, -1e9, 1e9, "Cations beyond neutrality.", whole=True)
MOST_STATES = 64


def parse_excess(values: Any) -> tuple[int, ...]:
    """Charge states, ascending and each once."""
    if not isinstance(values, list | tuple | range) or not 1 <= len(values) <= MOST_STATES:
        raise InputError(f"{quoted(values)} is not allowed; give 1 to {MOST_STATES} whole numbers.", "excess")
    return tuple(sorted({EXCESS.parse(value) for value in values}))
