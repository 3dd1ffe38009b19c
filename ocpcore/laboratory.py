"""Values written with a laboratory's units, such as 2×10²¹ cm⁻³, 0.5 M or 25 °C."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from scipy import constants

_NUMBER = r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?)"
_PER_CM3 = constants.angstrom**3 / constants.centi**3  # in ions per Å³
_MOLAR = constants.Avogadro * constants.angstrom**3 / constants.liter
_DENSITIES = {
    **dict.fromkeys(("/cm3", "cm-3", "/cc"), _PER_CM3),
    **dict.fromkeys(("/m3", "m-3"), _PER_CM3 * constants.centi**3),
    **dict.fromkeys(("M", "mol/L", "mol/l", "mol/dm3"), _MOLAR),
    **dict.fromkeys(("mM", "mmol/L", "mmol/l"), _MOLAR * constants.milli),
}
_UNIT_AT_END = re.compile(r"(.*?[\d.⁰¹²³⁴-⁹])\s*(?![eEdD]\d)([°º]? ?[a-zA-Zµμ]+(?:\^?[2²]|/s| ?s-1)?|℃)")
UNITS = "a concentration with its unit, such as 2e21/cm3 or 0.5M"


def split(value: Any) -> tuple[float, str] | None:
    """The number and the unit of a text that has both."""
    if not isinstance(value, str) or len(value) > 60:
        return None
    # Raised digits are an exponent, and would run into the 10 once they are lowered.
    plain = unicodedata.normalize("NFKC", re.sub("10(?=[⁻⁰¹²³⁴-⁹])", "10^", value.replace("º", "°")))
    plain = re.sub(r"\s", "", plain.replace("−", "-"))
    plain = re.sub(r"(?<=[\d.])(?:E|[×x*·]10\^)(?=[+-]?\d)", "e", re.sub(r"^10\^", "1e", plain))
    found = re.fullmatch(_NUMBER + r"([^\d.,].*)?", plain)
    return (float(found[1]), (found[2] or "").replace("^", "")) if found else None


def unit_apart(text: str) -> tuple[str, str]:
    """The number as it is written, and the unit after it, which may be empty."""
    found = _UNIT_AT_END.fullmatch(text.strip()) if len(text) <= 60 else None
    return (found[1], found[2]) if found else (text.strip(), "")


def with_shared_unit(items: Sequence[str]) -> list[str]:
    """A unit also serves the bare numbers before it, as in 140, 150, 160 °C."""
    shared, completed = "", []
    for item in reversed(items):
        number, unit = unit_apart(item)
        shared = unit or shared
        completed.append(f"{number} {shared}" if number and shared and not unit else item)
    return completed[::-1]


def kelvin(number: float, unit: str) -> float | None:
    return round(number + constants.zero_Celsius, 9) if unit in ("C", "°C", "c", "°c") else None


def density(value: Any, diameter: float) -> float | None:
    """Na³ for ions `diameter` Å wide, if the value is a concentration with a unit."""
    number, unit = split(value) or (0.0, "")
    # Twelve figures drop the rounding of the factors: 2e21/cm3 is then exactly 0.016.
    return float(f"{number * _DENSITIES[unit] * diameter**3:.12g}") if unit in _DENSITIES else None


def per_cm3(diameter: float) -> float:
    """Ions in a cm³ at Na³ = 1."""
    return float(1 / (_PER_CM3 * diameter**3))
