"""What the text around a table says: the instrument, its settings, and units given in comments."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ocpcore.measurements.cells import split
from ocpcore.measurements.headings import parse_heading
from ocpcore.measurements.numerals import parse_numeral
from ocpcore.measurements.spelling import CM2_IN_SQUARE, Unit, plain
from ocpcore.measurements.tables import Table

# Each is looked for in the remarks and the headings.
_INSTRUMENTS = {
    "BioLogic": r"^(ec|bt)-lab ascii|^-im\(z\)/ohm$",
    "Gamry": r"^explain$|^zcurve\b",
    "CH Instruments": r"^instrument model: ?chi|^z\"/ohm$",
    "Autolab": r"^z60w data file",
    "ZPlot": r"^zplot|^z''\(b\)$",
    "Parstat": r"^zim \(ohms\)$",
}
_NUMBER = r"([-+]?[\d.,]{1,20}(?:e[-+]?\d{1,3})?)"
_LENGTH = rf"({'|'.join(CM2_IN_SQUARE)})\^?2"
_AREA = r"^[# ]*(?:electrode |surface |sample |geometric ){0,2}area"
_LINE_LENGTH = 300


@dataclass(frozen=True)
class Settings:
    """What a file states outside its table. `units` holds every unit that its comments name."""

    instrument: str
    area_cm2: float | None
    frequency_hz: float | None
    bias_v: float | None
    open_circuit_v: float | None
    units: frozenset[Unit]


def read_settings(table: Table) -> Settings:
    remarks = [remark[:_LINE_LENGTH] for remark in table.remarks]
    lines = [" ".join(plain(" ".join(split(remark, table.separator))).split()) for remark in remarks]
    clues = [*lines, *(plain(heading.text) for heading in table.headings)]
    instrument = next((name for name, mark in _INSTRUMENTS.items() if _search(mark, clues)), "")
    controls_current = _search(r"^experiment type:.*control current", lines)
    return Settings(
        instrument,
        _area(lines, instrument),
        _number(rf"^[# ]*frequency ?(?:\(hz\) ?[=:]? ?|[=:] ?(?=\S+ ?hz$)){_NUMBER}(?: ?hz)?$", lines),
        None if controls_current else _number(rf"^(?:init e \(v\) ?=|potential-dc:) ?{_NUMBER}", lines),
        _number(rf"^open circuit potential \(v\): ?{_NUMBER}", lines),
        frozenset(unit for remark in remarks for unit in _units_named(remark)),
    )


def _search(pattern: str, lines: list[str]) -> re.Match[str] | None:
    return next(filter(None, map(re.compile(pattern).search, lines)), None)


def _value(text: str) -> float | None:
    numeral = parse_numeral(text)
    return numeral.value if numeral and abs(numeral.value) < 1e12 else None


def _number(pattern: str, lines: list[str]) -> float | None:
    match = _search(pattern, lines)
    return _value(match[1]) if match else None


def _area(lines: list[str], instrument: str) -> float | None:
    lines = [line.replace("μ", "u") for line in lines]
    if match := _search(rf"{_AREA} ?[=:]? ?{_NUMBER} ?{_LENGTH}\b", lines):
        number, length = match.groups()
    elif match := _search(rf"{_AREA} ?[(\[/] ?{_LENGTH}[)\]]? ?[=:]? ?{_NUMBER}$", lines):
        length, number = match.groups()
    elif instrument and (match := _search(rf"^(?:area quant|surface area:) ?{_NUMBER}", lines)):
        number, length = match[1], "cm"  # Gamry and ZPlot always use cm².
    else:
        return None
    area = (_value(number) or 0) * CM2_IN_SQUARE[length]
    return area if area > 0 else None


@lru_cache(maxsize=1024)  # Every table of a sheet has the same remarks.
def _units_named(remark: str) -> frozenset[Unit]:
    """Units as in "Potential (V), charge in µC/cm²" or "Units: mV, nF", but not those of settings."""
    if re.search(r"[:=,;\t] *[-+]?\d", remark):
        return frozenset()
    about_units = "unit" in remark.casefold()
    phrases = re.split(r"[,;:\t]| and | vs\.? | against | versus ", remark)
    headings = [parse_heading(phrase.strip('#%". ')) for phrase in phrases]
    units = [heading.unit for heading in headings if heading.unit and (heading.named or about_units)]
    if about_units and any(phrase.strip(". ") == "V" for phrase in phrases):
        units.append(Unit("voltage", 1.0))
    return frozenset(units)
