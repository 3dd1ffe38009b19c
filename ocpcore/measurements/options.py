"""The options of reading, declared once for the library, the page and the command line."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ocpcore.errors import InputError, quoted
from ocpcore.measurements.numerals import parse_numeral
from ocpcore.measurements.spelling import Unit, parse_unit
from ocpcore.parameters import Number


class Option(NamedTuple):
    label: str
    help: str


OPTIONS = {
    "area_cm2": Option("Electrode area (cm²)", "Electrode area in cm². It overrides one that a file states."),
    "frequency_hz": Option(
        "Frequency (Hz)", "Frequency in Hz at which to take the capacitance. The nearest measured one is used."
    ),
    "voltage_unit": Option("Voltage unit", "Unit of a voltage column that names none, such as V or mV."),
    "capacitance_unit": Option(
        "Capacitance unit", "Unit of a capacitance column that names none, such as uF/cm2, F/m2 or nF."
    ),
    "charge_unit": Option("Charge unit", "Unit of a charge column that names none, such as uC/cm2 or nC."),
    "bias_v": Option(
        "Bias of each file (V)",
        "Bias in volts of each spectrum, in the order of the files: 0.1,0.2. "
        "An empty place keeps that file's own bias.",
    ),
    "voltage_column": Option("Voltage column", "Heading or number (from 1) of the column of voltages."),
    "value_column": Option(
        "Capacitance or charge column", "Heading or number (from 1) of the column of capacitances or charges."
    ),
    "decimal_mark": Option("Decimal mark", "point or comma, where a number like 1,234 could be either."),
}
USUAL_UNITS = {
    "voltage": ("V", "mV"),
    "capacitance": ("µF/cm²", "mF/cm²", "F/cm²", "nF/cm²", "F/m²", "F", "mF", "µF", "nF", "pF"),
    "charge": ("µC/cm²", "mC/cm²", "C/cm²", "C/m²", "C", "mC", "µC", "nC"),
}
_AREA = Number("area_cm2", "", 1, 1e-12, 1e9, "", unit="cm²")
_FREQUENCY = Number("frequency_hz", "", 1, 1e-9, 1e12, "", unit="Hz")
_BIAS = Number("bias_v", "", 0, -1e6, 1e6, "", unit="V")
_DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class Answers:
    """The options, checked. `units` is by quantity, and `biases` has a place for every file."""

    area_cm2: float | None
    frequency_hz: float | None
    units: dict[str, Unit]
    biases: tuple[float | None, ...]
    voltage_column: str | None
    value_column: str | None
    decimal_mark: str | None


def parse_options(options: dict[str, Any], file_count: int) -> Answers:
    """Any value may be a string, and an empty string is no answer."""
    given = {name: value for name, value in options.items() if not _is_blank(value)}
    texts = {name: str(value).strip() for name, value in given.items()}
    mark = texts.get("decimal_mark", "").lower()
    if mark and mark not in _DECIMAL_MARKS:
        raise InputError(f"{quoted(mark)} is not one of point, comma.", "decimal_mark")
    return Answers(
        _number(_AREA, given.get("area_cm2")),
        _number(_FREQUENCY, given.get("frequency_hz")),
        {name: _unit(name, texts[f"{name}_unit"]) for name in USUAL_UNITS if f"{name}_unit" in texts},
        _biases(given["bias_v"], file_count) if "bias_v" in given else (None,) * file_count,
        texts.get("voltage_column"),
        texts.get("value_column"),
        _DECIMAL_MARKS.get(mark),
    )


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _number(parameter: Number, value: object) -> float | None:
    if _is_blank(value):
        return None
    numeral = parse_numeral(value.strip()) if isinstance(value, str) else None
    if numeral and not (numeral.doubtful and numeral.mark == ","):
        if not numeral.unit:
            value = numeral.value
        elif numeral.unit.quantity == {"V": "voltage", "Hz": "frequency"}.get(parameter.unit):
            value = numeral.value * numeral.unit.factor
    return float(parameter.parse(value))


def _unit(quantity: str, text: str) -> Unit:
    unit = parse_unit(text)
    if not unit or unit.quantity != quantity:
        usual = ", ".join(USUAL_UNITS[quantity])
        raise InputError(f"{quoted(text)} is no unit of {quantity}; give one like {usual}.", f"{quantity}_unit")
    return unit


def _biases(value: object, file_count: int) -> tuple[float | None, ...]:
    if isinstance(value, str):
        # Semicolons leave the comma free to be a decimal mark.
        value = re.split(";" if ";" in value else "," if "," in value else r"\s+(?![\smV])", value.strip())
    values = list(value) if isinstance(value, Iterable) else [value]
    if len(values) != file_count:
        raise InputError(f"Give one bias for each file: {file_count}, not {len(values)}.", "bias_v")
    return tuple(_number(_BIAS, each) for each in values)
