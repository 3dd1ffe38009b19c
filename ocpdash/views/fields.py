"""The settings that only pages have, declared like the library's parameters so that URLs can hold them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Protocol

from ocpcore import InputError, System, laboratory
from ocpcore import parameters as p
from ocpcore.errors import quoted
from ocpcore.measurements.fitting.request import VOLTAGE_OFFSET
from ocpcore.system import differences, system_of
from ocpcore.theory import curves
from ocpcore.theory.models import DIPOLE_FIELD_HELP, MODEL, MODELS


class Field(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def default(self) -> Any: ...
    def parse(self, value: Any) -> Any: ...


@dataclass(frozen=True)
class Switch:
    name: str
    label: str
    help: str
    default: bool = False

    def parse(self, value: Any) -> bool:
        return p.Choice(self.name, "", ("0", "1"), "").parse(written(value)) == "1"


@dataclass(frozen=True)
class Several:
    """A list of values, with commas between them. If they have a `unit`, one typed at the end serves them all."""

    name: str
    label: str
    parse_item: Callable[[Any], Any]
    help: str
    default: tuple[Any, ...] = ()
    most: int = 8
    unit: str = ""

    def parse(self, value: Any) -> tuple[Any, ...]:
        items = [item.strip() for item in value.split(",") if item.strip()] if isinstance(value, str) else value
        if self.unit and isinstance(value, str):
            items = laboratory.with_shared_unit(items)
        if len(items) > self.most:
            raise InputError(f"{len(items)} values are too many; give {self.most} at most.", self.name)
        try:
            return tuple(dict.fromkeys(map(self.parse_item, items)))
        except InputError as error:
            raise InputError(error.reason, self.name) from None


@dataclass(frozen=True)
class Pin:
    """A curve that stays on the chart. A URL holds its model, 0 or 1 for U_dE, and its system, joined by `_`."""

    model: str
    dipole_field: bool
    system: System

    def __str__(self) -> str:
        values = (getattr(self.system, item.name) for item in p.SYSTEM_PARAMETERS)
        return "_".join(map(written, (self.model, self.dipole_field, *values)))

    def label(self, other: "Pin") -> str:
        """What sets it apart from another curve."""
        parts = [item.stated(value) for item, value in differences(self.system, other.system).items()]
        parts += [MODELS[self.model].title] * (self.model != other.model)
        if self.dipole_field != other.dipole_field:
            parts.append("dipole field " + ("on" if self.dipole_field else "off"))
        return "Pinned: " + (", ".join(parts) or "the same")


def _parse_pin(value: Any) -> Pin:
    parts = str(value).split("_")
    if not 9 <= len(parts) <= 2 + len(p.SYSTEM_PARAMETERS):  # the first release's end with the valence
        raise InputError(f"{quoted(value)} is not a pinned curve.")
    system = system_of({item.name: part for item, part in zip(p.SYSTEM_PARAMETERS, parts[2:], strict=False)})
    return Pin(MODEL.parse(parts[0]), DIPOLE_FIELD.parse(parts[1]), system)


def rounded(value: float) -> str:
    return "∞" if math.isinf(value) else f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"


def written(value: Any, figures: int = 17) -> str:
    """A value as a URL holds it. Parsing it gives the same value back, unless it is cut to fewer `figures`."""
    if isinstance(value, tuple):
        return ",".join(written(item, figures) for item in value)
    if isinstance(value, bool):
        return str(int(value))
    return repr(float(f"{value:.{figures}g}")).removesuffix(".0") if isinstance(value, float) else str(value)


MODELS_SHOWN = Several(
    "models", "Models", MODEL.parse,
    "\n\n".join(f"**{model.title}.** {model.summary}" for model in MODELS.values()),
    ("calibrated", "minimized", "gouy-chapman-stern"),
)  # fmt: skip
DIPOLE_FIELD = Switch("dipole_field", "Dipole-field term", DIPOLE_FIELD_HELP)
UNITS = p.Choice("units", "Units", ("physical", "reduced"), "Volts, kelvins and µF/cm², or the paper's own scales.")
SCALE = p.Choice(
    "scale",
    "Capacitance axis",
    ("auto", "linear", "log"),
    "auto is linear, with the glass experiment on a strip of its own.",
)
GUIDES = Switch(
    "guides", "Glass experiment", "What is published about the measurements of Mariappan, Heins and Roling.", True
)
PINS = Several("pins", "Pinned curves", _parse_pin, "", most=4)
KEEP_GOING = Switch(
    "keep_going",
    "Go on when I leave",
    "A run that nobody watches stops, unless this is on. It can be changed in mid-run.",
)
VOLTAGE = replace(curves.VOLTAGE, name="voltage")
OFFSET = replace(VOLTAGE_OFFSET, name="offset", help=f"{VOLTAGE_OFFSET.help} It is taken off their voltages here.")
PRESENT = Switch("present", "Presentation mode", "Large type and thick lines, for a projector.")
