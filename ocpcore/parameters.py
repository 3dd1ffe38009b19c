"""Each parameter, declared once for validation, controls, options, links, labels, fits and the keys of runs."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from ocpcore import laboratory
from ocpcore.errors import InputError, quoted

# Where a page's sidebar has the control: among the sliders, or in one of two drawers.
Place = Literal["sliders", "material", "simulation"] | None


@dataclass(frozen=True)
class Number:
    """A number from `low` to `high`. Its `label` ends with its symbol, and `stops` are its slider's positions."""

    name: str
    label: str
    default: float
    low: float
    high: float
    help: str
    unit: str = ""
    whole: bool = False
    stops: tuple[float, ...] = ()
    place: Place = None

    @property
    def symbol(self) -> str:
        return self.label.split()[-1]

    @property
    def in_words(self) -> str:
        """The label, for the middle of a sentence."""
        return self.label[0].lower() + self.label[1:]

    def stated(self, value: float, figures: int = 6) -> str:
        """As in "a = 2 Å"."""
        return f"{self.symbol} = {value:.{figures}g} {self.unit}".replace("= inf", "= ∞").rstrip()

    @property
    def allowed(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {self.low:.10g} to {self.high:.10g} {self.unit}".rstrip()

    def parse(self, value: Any) -> Any:
        """The value as a float, or an int if it must be whole."""
        try:
            number = math.nan if isinstance(value, bool) else float(value)
        except (TypeError, ValueError, OverflowError):
            number = self._with_unit(value)
        if not self.low <= number <= self.high or (self.whole and not number.is_integer()):
            raise InputError(f"{quoted(value)} is not allowed; give {self.allowed}.", self.name)
        return int(number) if self.whole else number + 0.0

    def _with_unit(self, value: Any) -> float:
        number, unit = laboratory.split(value) or (math.nan, "")
        converted = laboratory.kelvin(number, unit) if self.unit == "K" else None
        return converted if converted is not None else number if unit in ("", self.unit) else math.nan


@dataclass(frozen=True)
class SystemParameter(Number):
    """A field of `System`. A fit may free one that has `fit_bounds`, and searches between them in its logarithm.

    Unless it `affects_sampling`, it enters a simulation's estimates alone, and one run serves all its values.
    """

    fit_bounds: tuple[float, ...] = ()
    affects_sampling: bool = True


@dataclass(frozen=True)
class Choice:
    """One of a few words. The first is the default."""

    name: str
    label: str
    options: tuple[str, ...]
    help: str
    place: Place = None

    @property
    def default(self) -> str:
        return self.options[0]

    def parse(self, value: Any) -> str:
        if not isinstance(value, str) or value not in self.options:
            raise InputError(f"{quoted(value)} is not one of {', '.join(self.options)}.", self.name)
        return value


def validate(record: object, *parameters: Number | Choice) -> None:
    """Check and normalise the like-named fields of a frozen dataclass."""
    for parameter in parameters:
        object.__setattr__(record, parameter.name, parameter.parse(getattr(record, parameter.name)))


def ladder(low: float, high: float) -> tuple[float, ...]:
    """Round numbers from low to high, about evenly spaced in their logarithm."""
    steps = (1, 1.2, 1.5, 1.7, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8)
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    return tuple(value for power in decades for step in steps if low <= (value := float(f"{step}e{power}")) <= high)


DENSITY = SystemParameter(
    "density", "Ion density Na³", 0.01, 1e-6, 0.9,
    "Mobile ions in a cube one ion diameter wide. The theory assumes that this is well below 1. "
    "You may also give a concentration: 2e21/cm3 or 0.5M.",
    stops=ladder(1e-4, 0.5), place="sliders", fit_bounds=(1e-5, 0.5),
)  # fmt: skip
GAMMA = SystemParameter(
    "gamma", "Binding strength γ", 1.0, 0.01, 50,
    "How strongly an ion sticks to the metal, in units of the pull of its own image charge.",
    stops=tuple(tenths / 10 for tenths in range(1, 81)), place="sliders", fit_bounds=(0.05, 20),
)  # fmt: skip
TEMPERATURE = SystemParameter(
    "temperature", "Temperature T", 600.0, 0, 1e7,
    "Heat loosens the bound ions and rounds off the collapse. The theory also works at zero. "
    "You may also give °C: 25C.",
    unit="K", stops=(0.0, 1.0, 2.0, 5.0, *ladder(10, 1e5)), place="sliders",
)  # fmt: skip
AREA_RATIO = SystemParameter(
    "area_ratio", "Area ratio S₂/S₁", 1.0, 1e-3, math.inf,
    "Area of the second electrode over that of the first. At ∞ only the first interface counts.",
    stops=(*ladder(1, 100), math.inf), place="sliders", fit_bounds=(0.01, 1000), affects_sampling=False,
)  # fmt: skip
EPSILON = SystemParameter(
    "epsilon", "Dielectric constant ε", 5.0, 1, 1000, "Relative permittivity of the ionic conductor.",
    place="material", fit_bounds=(1, 200),
)  # fmt: skip
DIAMETER = SystemParameter(
    "diameter", "Ion diameter a", 2.0, 0.1, 100, "Diameter of a mobile cation.",
    unit="Å", place="material", fit_bounds=(0.5, 50),
)  # fmt: skip
VALENCE = SystemParameter(
    "valence", "Valence Z", 1, 1, 10, "Charge of a mobile cation, in units of e.", whole=True, place="material"
)
# A new one goes last, since a pin in a link holds the values in this order.
SYSTEM_PARAMETERS = (DENSITY, GAMMA, TEMPERATURE, AREA_RATIO, EPSILON, DIAMETER, VALENCE)
# The order of sentences and of a fit's choices: the conductor's parameters, then the electrodes'.
CONDUCTOR_FIRST = sorted(SYSTEM_PARAMETERS, key=lambda parameter: not parameter.affects_sampling)


def parse_density(value: Any, diameter: float) -> float:
    """Na³, from itself or from a concentration with its unit."""
    converted = laboratory.density(value, diameter)
    try:
        return float(DENSITY.parse(value if converted is None else converted))
    except InputError as error:
        if converted is not None:
            reason = f"{quoted(value)} is Na³ = {converted:.3g} for ions {diameter:g} Å wide; Na³ must be"
            raise InputError(f"{reason} {DENSITY.allowed}.", DENSITY.name) from None
        number, unit = laboratory.split(value) or (0.0, "")
        if unit or number > 1e6:  # a concentration, in an unknown unit or in none
            raise InputError(f"{error.reason[:-1]}, or {laboratory.UNITS}.", DENSITY.name) from None
        raise


SUMS = Choice(
    "sums", "Long-range sums", ("ewald", "minimum-image"),
    "ewald sums over every periodic copy of the cell, exactly. minimum-image keeps the nearest copy only.",
    place="simulation",
)  # fmt: skip
PRECISION = Number(
    "precision", "Precision", 0.02, 1e-4, 1,
    "A run stops when C(0) and nine in ten points have this relative standard error.",
    stops=(0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2),
)  # fmt: skip
SEED = Number("seed", "Seed", 1, 0, 2**53 - 1, "The same seed gives the same numbers.", whole=True)
WORKERS = Number("workers", "Workers", 1, 1, 1024, "Threads that sample at once.", whole=True)
