"""The options of reading, declared once for the library, the page and the command line."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ocpcore import laboratory
from ocpcore.errors import InputError, quoted
from ocpcore.measurements.tables.headings import Heading, parse_heading
from ocpcore.measurements.tables.numerals import parse_numeral
from ocpcore.measurements.tables.roles import ROLES
from ocpcore.measurements.tables.spelling import CM2_IN_SQUARE, Unit, parse_side_unit, parse_unit, plain
from ocpcore.parameters import Choice, Number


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
        "One value serves all files. An empty place keeps that file's own bias.",
    ),
    "voltage_column": Option("Voltage column", "Heading or number (from 1) of the column of voltages."),
    "value_column": Option(
        "Capacitance or charge column", "Heading or number (from 1) of the column of capacitances or charges."
    ),
    "decimal_mark": Option("Decimal mark", "point or comma, where a number like 1,234 could be either."),
    "extract": Option(
        "Capacitance from",
        "frequency, the default, takes C at one frequency. circuit fits each whole spectrum with the bulk's arcs "
        "and a constant-phase electrode.",
    ),
    "temperature_k": Option(
        "Temperature of each file (K)",
        "Temperature in K of each file, in their order: 413,423 or 140,150C. One value serves all files.",
    ),
    "thickness_mm": Option("Sample thickness (mm)", "Thickness in mm, to turn a permittivity into a capacitance."),
    "scan_rate_v_s": Option("Scan rate (V/s)", "Scan rate in V/s of a voltammogram that has no column of times."),
    "columns": Option(
        "Columns",
        "What each column is, in order, with its unit if the file names none: frequency,Zreal,-Zimag(kohm). "
        f"An empty place skips a column. The words are {', '.join(role.word for role in ROLES.values())}.",
    ),
}
COLUMN_OPTIONS = ("columns", "voltage_column", "value_column")
USUAL_UNITS = {
    "voltage": ("V", "mV"),
    "capacitance": ("µF/cm²", "mF/cm²", "F/cm²", "nF/cm²", "F/m²", "F", "mF", "µF", "nF", "pF"),
    "charge": ("µC/cm²", "mC/cm²", "C/cm²", "C/m²", "C", "mC", "µC", "nC"),
}
_AREA = Number("area_cm2", "", 1, 1e-12, 1e9, "", unit="cm²")
_FREQUENCY = Number("frequency_hz", "", 1, 1e-9, 1e12, "", unit="Hz")
_BIAS = Number("bias_v", "", 0, -1e6, 1e6, "", unit="V")
_TEMPERATURE = Number("temperature_k", "", 1, 1e-3, 1e7, "", unit="K")
_THICKNESS = Number("thickness_mm", "", 1, 1e-7, 1e4, "", unit="mm")
_SCAN_RATE = Number("scan_rate_v_s", "", 1, 1e-9, 1e9, "", unit="V/s")
EXTRACT = Choice("extract", OPTIONS["extract"].label, ("frequency", "circuit"), OPTIONS["extract"].help)
_DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class Answers:
    """The options for one file, checked. `units` is by quantity, and `columns` has None for one to skip."""

    area_cm2: float | None
    frequency_hz: float | None
    units: dict[str, Unit]
    bias_v: float | None
    voltage_column: str | None
    value_column: str | None
    decimal_mark: str | None
    extract: str
    temperature_k: float | None
    thickness_mm: float | None
    scan_rate_v_s: float | None
    columns: tuple[Heading | None, ...]


def parse_options(options: dict[str, Any], file_count: int) -> list[Answers]:
    """The answers for each file. Any value may be a string, and an empty string is no answer."""
    given = {name: value for name, value in options.items() if not _is_blank(value)}
    texts = {name: str(value).strip() for name, value in given.items()}
    mark = texts.get("decimal_mark", "").lower()
    if mark and mark not in _DECIMAL_MARKS:
        raise InputError(f"{quoted(mark)} is not one of point, comma.", "decimal_mark")
    shared = Answers(
        _number(_AREA, given.get("area_cm2")),
        _number(_FREQUENCY, given.get("frequency_hz")),
        {name: _unit(name, texts[f"{name}_unit"]) for name in USUAL_UNITS if f"{name}_unit" in texts},
        None,
        texts.get("voltage_column"),
        texts.get("value_column"),
        _DECIMAL_MARKS.get(mark),
        EXTRACT.parse(texts.get("extract", EXTRACT.default)),
        None,
        _number(_THICKNESS, given.get("thickness_mm")),
        _number(_SCAN_RATE, given.get("scan_rate_v_s")),
        parse_columns_answer(given.get("columns", ())),
    )
    biases = _for_each_file(given.get("bias_v"), file_count, _BIAS)
    kelvins = _for_each_file(given.get("temperature_k"), file_count, _TEMPERATURE)
    return [replace(shared, bias_v=bias, temperature_k=heat) for bias, heat in zip(biases, kelvins, strict=True)]


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _number(parameter: Number, value: object) -> float | None:
    return None if _is_blank(value) else parse_quantity(parameter, value)


def parse_quantity(parameter: Number, value: object) -> float:
    """A number in the parameter's unit. It may be typed with any unit of that kind, and either decimal mark."""
    if isinstance(value, str):
        digits, unit = laboratory.unit_apart(value)
        numeral, conversion = parse_numeral(digits), _conversion(unit, parameter.unit)
        if numeral and conversion and not numeral.unit and not (numeral.doubtful and numeral.mark == ","):
            converted = numeral.value * conversion.factor + conversion.zero
            if parameter.low <= converted <= parameter.high:  # else the refusal quotes what was typed
                value = converted
    return float(parameter.parse(value))


def _conversion(unit: str, wanted: str) -> Unit | None:
    """From one unit to another, if they measure the same thing."""
    if not unit:
        return Unit("", 1.0)
    if wanted == "cm²":
        length = re.fullmatch(r"(\w+)\^?2", plain(unit).replace("μ", "u"))
        return Unit("area", CM2_IN_SQUARE[length[1]]) if length and length[1] in CM2_IN_SQUARE else None
    read = parse_unit if wanted in ("V", "Hz") else parse_side_unit
    given, own = read(unit), read(wanted)
    if given and own and given.quantity == own.quantity:
        return given._replace(factor=given.factor / own.factor)
    return None


def _unit(quantity: str, text: str) -> Unit:
    unit = parse_unit(text)
    if not unit or unit.quantity != quantity:
        usual = ", ".join(USUAL_UNITS[quantity])
        raise InputError(f"{quoted(text)} is no unit of {quantity}; give one like {usual}.", f"{quantity}_unit")
    return unit


def _for_each_file(value: object, file_count: int, parameter: Number) -> list[float | None]:
    option = parameter.name
    if isinstance(value, str):
        # Semicolons leave the comma free to be a decimal mark.
        separator = ";" if ";" in value else "," if "," in value else r"\s+(?![\sa-zA-Zµμ°º℃])"
        value = laboratory.with_shared_unit(re.split(separator, value.strip()))
    values = list(value) if isinstance(value, Iterable) else [value]
    if len(values) not in (1, file_count):
        what = option.partition("_")[0]
        raise InputError(f"Give one {what} for each file, or one for all: {file_count}, not {len(values)}.", option)
    return [_number(parameter, each) for each in values] * (file_count // len(values))


def parse_columns_answer(value: str | Iterable[str | None]) -> tuple[Heading | None, ...]:
    """Each word is read as a heading would be, so the same spellings and units serve."""
    entries = [str(entry or "").strip() for entry in (value.split(",") if isinstance(value, str) else value)]
    headings = [None if entry.lower() in ("", "-", "skip", "ignore") else parse_heading(entry) for entry in entries]
    for heading in filter(None, headings):
        if heading.role not in ROLES or not (heading.named or heading.role == "error"):
            words = ", ".join(role.word for role in ROLES.values())
            raise InputError(f"{quoted(heading.text)} names no quantity in its unit; use {words}.", "columns")
        if not heading.unit and re.search(r"[(\[](?!z[)\]]).*[)\]]$", heading.text, re.I):
            title = ROLES[heading.role].title
            raise InputError(f"{title} cannot be in the unit of {quoted(heading.text)}.", "columns")
    return tuple(headings) if any(headings) else ()
