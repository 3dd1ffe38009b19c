"""What the text around a table says: the instrument, its settings, and units given in comments."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from ocpcore.measurements.instruments import INSTRUMENTS
from ocpcore.measurements.instruments.instrument import NUMBER, UNKNOWN, Instrument
from ocpcore.measurements.tables.cells import split
from ocpcore.measurements.tables.finding import Table
from ocpcore.measurements.tables.headings import parse_heading, unit_of_cell
from ocpcore.measurements.tables.numerals import parse_numeral
from ocpcore.measurements.tables.spelling import CELSIUS, CM2_IN_SQUARE, Unit, plain

_LENGTH = rf"({'|'.join(CM2_IN_SQUARE)})\^?2"
_AREA = r"^[# ]*(?:electrode |surface |sample |geometric ){0,2}area"
_LINE_LENGTH = 300
# The names under which any file may state a setting, and the quantity of its unit.
_NAMES = {
    "frequency_hz": (r"freq(?:uency|\.)?", "frequency"),
    "bias_v": (r"dc[ _]?(?:volt(?:age|\.)?|bias)|bias(?: volt(?:age)?)?", "voltage"),
    "temperature_k": (r"(?:sample )?temp(?:erature|\.)?|t|measured at", "temperature"),
    "scan_rate_v_s": (r"(?:scan|sweep) ?rate", "rate"),
    "thickness_cm": (r"(?:sample )?thickness", "length"),
    "diameter_cm": (r"(?:sample |electrode )?diameter", "length"),
}
# A name opens its line or follows another setting, so "High Frequency" and "Initial bias" are none.
_OPENING = r"(?:^[#% ]*|(?<=[\d:,;]) )"


@dataclass(frozen=True)
class Settings:
    """What a file states outside its table. `units` holds every unit that its comments name."""

    instrument: Instrument
    units: frozenset[Unit]
    area_cm2: float | None = None
    thickness_cm: float | None = None
    frequency_hz: float | None = None
    bias_v: float | None = None
    open_circuit_v: float | None = None
    temperature_k: float | None = None
    scan_rate_v_s: float | None = None


def read_settings(table: Table) -> Settings:
    remarks = [remark[:_LINE_LENGTH] for remark in table.remarks]
    lines = [_words(remark, table.separator) for remark in remarks]
    text = plain("\n".join(lines))
    clues = "\n".join([text, *(plain(heading.text[:_LINE_LENGTH]) for heading in table.headings)])
    instrument = next((each for each in INSTRUMENTS if re.search(each.mark, clues, re.M)), UNKNOWN)
    stated: dict[str, float] = {}
    for line in reversed(lines):
        stated |= _stated_in(line)
    if diameter := stated.pop("diameter_cm", None):
        stated["area_cm2"] = math.pi * diameter**2 / 4
    if area := _area(text):
        stated["area_cm2"] = area
    for name, (pattern, factor) in instrument.stated.items():
        if (match := re.search(pattern, text, re.M)) and (value := _value(match[1])) is not None:
            stated[name] = value * factor
    if instrument.bias_unused and re.search(instrument.bias_unused, text, re.M):
        stated.pop("bias_v", None)
    usable = {name: value for name, value in stated.items() if value > 0 or name in ("bias_v", "open_circuit_v")}
    return Settings(instrument, frozenset(unit for remark in remarks for unit in _units_named(remark)), **usable)


@lru_cache(maxsize=1024)  # Every table of a sheet has the same remarks.
def _words(remark: str, separator: str) -> str:
    return " ".join(" ".join(split(remark, separator)).split())


def _value(text: str) -> float | None:
    numeral = parse_numeral(text.rstrip(",").lower())
    return numeral.value if numeral and abs(numeral.value) < 1e12 else None


@lru_cache(maxsize=1024)
def _stated_in(line: str) -> dict[str, float]:
    """Settings written as "Temp. [K]=573", "Thickness/mm 1" or "Scan rate: 50 mV/s"."""
    found: dict[str, float] = {}
    line = line.replace("−", "-")
    for name, (words, quantity) in _NAMES.items():
        unit_first = rf"[(\[/] ?(?P<unit>[^\s()\[\]=:]{{1,12}}) ?[)\]]? ?[=:]? ?(?P<number>{NUMBER})"
        unit_last = rf"[=:]? ?(?P<number>{NUMBER}) ?(?P<unit>(?:° |deg )?[^\s\d,;][^\s,;]{{0,11}})"
        for form in unit_first, unit_last:
            if match := re.search(rf"{_OPENING}(?:{words}) ?{form}", line, re.I):
                celsius = quantity == "temperature" and match["unit"].upper() == "C"
                unit, value = CELSIUS if celsius else unit_of_cell(match["unit"]), _value(match["number"])
                if unit and unit.quantity == quantity and value is not None:
                    found.setdefault(name, value * unit.factor + unit.zero)
    return found


def _area(text: str) -> float | None:
    text = text.replace("μ", "u")
    if match := re.search(rf"{_AREA} ?[=:]? ?{NUMBER} ?{_LENGTH}\b", text, re.M):
        number, length = match.groups()
    elif match := re.search(rf"{_AREA} ?[(\[/] ?{_LENGTH}[)\]]? ?[=:]? ?{NUMBER}(?!\S)", text, re.M):
        length, number = match.groups()
    else:
        return None
    return (_value(number) or 0) * CM2_IN_SQUARE[length]


@lru_cache(maxsize=1024)
def _units_named(remark: str) -> frozenset[Unit]:
    """Units as in "Potential (V), charge in µC/cm²" or "Units: mV, nF", but not those of settings."""
    if re.search(r"[:=,;\t] *[-+]?\d", remark):
        return frozenset()
    about_units = "unit" in remark.casefold()
    phrases = re.split(r"[,;:\t]| and | vs\.? | against | versus ", remark)
    headings = [parse_heading(phrase.strip('#%". ')) for phrase in phrases]
    telling = [heading for heading in headings if heading.role not in ("other", "error")]
    units = [heading.unit for heading in telling if heading.unit and (heading.named or about_units)]
    if about_units and any(phrase.strip(". ") == "V" for phrase in phrases):
        units.append(Unit("voltage", 1.0))
    return frozenset(units)
