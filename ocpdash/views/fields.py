"""The settings that only pages have, declared like the library's parameters so that URLs can hold them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from ocpcore import InputError, System
from ocpcore import parameters as p
from ocpcore.errors import quoted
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
    """A list of the values of another field, with commas between them."""

    name: str
    label: str
    item: Field
    help: str
    default: tuple[Any, ...] = ()
    most: int = 8

    def parse(self, value: Any) -> tuple[Any, ...]:
        items = [item.strip() for item in value.split(",") if item.strip()] if isinstance(value, str) else value
        if len(items) > self.most:
            raise InputError(f"{len(items)} values are too many; give {self.most} at most.", self.name)
        try:
            return tuple(dict.fromkeys(self.item.parse(item) for item in items))
        except InputError as error:
            raise InputError(error.reason, self.name) from None


@dataclass(frozen=True)
class Pin:
    """A curve that stays on the chart. A URL holds its model, 0 or 1 for U_dE, and its system, joined by `_`."""

    model: str
    dipole_field: bool
    system: System

    def __str__(self) -> str:
        return "_".join(map(written, (self.model, self.dipole_field, *self.system.to_dict().values())))

    def label(self, other: "Pin") -> str:
        """What sets it apart from another curve."""
        system = other.system
        symbols = dict(zip(vars(system), ("Na³", "γ", "T", "S₂/S₁", "ε", "a", "Z"), strict=True))
        parts = [
            f"{symbols[name]} = {value:g}"
            for name, value in vars(self.system).items()
            if value != vars(system)[name]
        ]
        parts += [MODELS[self.model].title] * (self.model != other.model)
        parts += ["dipole field " + ("on" if self.dipole_field else "off")] * (
            self.dipole_field != other.dipole_field
        )
        return "Pinned: " + (", ".join(parts) or "the same")


class _PinField:
    name, default = "pin", None

    def parse(self, value: Any) -> Pin:
        parts = str(value).split("_")
        if len(parts) != 2 + len(p.SYSTEM_PARAMETERS):
            raise InputError(f"{quoted(value)} is not a pinned curve.")
        system = System(**dict(zip((item.name for item in p.SYSTEM_PARAMETERS), parts[2:], strict=True)))  # type: ignore[arg-type]
        return Pin(MODEL.parse(parts[0]), DIPOLE_FIELD.parse(parts[1]), system)


def system_of(values: Mapping[str, Any]) -> System:
    return System(**{item.name: values[item.name] for item in p.SYSTEM_PARAMETERS if item.name in values})


def rounded(value: float) -> str:
    return "∞" if math.isinf(value) else f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"


def written(value: Any) -> str:
    """A value as a URL holds it. Parsing it gives the same value back."""
    if isinstance(value, tuple):
        return ",".join(map(written, value))
    if isinstance(value, bool):
        return str(int(value))
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


MODELS_SHOWN = Several(
    "models", "Models", MODEL,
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
PINS = Several("pins", "Pinned curves", _PinField(), "", most=4)
KEEP_GOING = Switch(
    "keep_going", "Go on when I leave", "A run that nobody watches stops, unless this is on as it starts."
)
VOLTAGE = p.Number("voltage", "Voltage", 0, -1e6, 1e6, "Electrode 1 less electrode 2.", unit="V")
OFFSET = p.Number(
    "offset",
    "Voltage offset",
    0,
    -1e5,
    1e5,
    "The voltage of zero charge in your data. It is taken off their voltages here.",
    unit="V",
)
PRESENT = Switch("present", "Presentation mode", "Large type and thick lines, for a projector.")
