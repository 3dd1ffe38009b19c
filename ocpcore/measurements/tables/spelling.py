"""The many ways to spell a unit."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    """`factor` converts to the quantity's standard unit, or to its form for 1 cm² if `per_area`.

    Those are V, µF, µC, Hz, Ω, S, S/cm, A, s, V/s, cm, degrees and K. A temperature also adds `zero`.
    """

    quantity: str
    factor: float
    per_area: bool = False
    zero: float = 0.0

    def __str__(self) -> str:
        if word := next((word for word, unit in _WHOLE_UNITS.items() if unit == self), None):
            return word
        symbol, base = _WRITTEN[self.quantity]
        size = _rounded(self.factor / base)
        prefixes = {value: prefix.replace("u", "µ") for prefix, value in _PREFIXES.items()}
        area = (" cm²" if self.quantity == "impedance" else "/cm²") if self.per_area else ""
        return prefixes.get(size, f"{size:g} ") + symbol + area


_SYMBOLS = {
    "v": ("voltage", 1.0),
    "f": ("capacitance", 1e6),
    "c": ("charge", 1e6),
    "hz": ("frequency", 1.0),
    "ohm": ("impedance", 1.0),
}
_WRITTEN = {
    "voltage": ("V", 1.0), "capacitance": ("F", 1e6), "charge": ("C", 1e6), "frequency": ("Hz", 1.0),
    "impedance": ("Ω", 1.0), "admittance": ("S", 1.0), "conductivity": ("S/cm", 1.0), "current": ("A", 1.0),
    "time": ("s", 1.0), "rate": ("V/s", 1.0), "length": ("m", 100.0),
}  # fmt: skip
CELSIUS, DEGREES = Unit("temperature", 1.0, zero=273.15), Unit("angle", 1.0)
_WHOLE_UNITS = {
    "K": Unit("temperature", 1.0), "°C": CELSIUS, "degrees": DEGREES, "radians": Unit("angle", 180 / math.pi),
    "minutes": Unit("time", 60.0), "hours": Unit("time", 3600.0), "%": Unit("share", 0.01),
    "cm": Unit("length", 1.0),
}  # fmt: skip
_WHOLE_SPELLINGS = {
    "K": "°?k|kelvins?", "°C": "[°o'?\ufffd]c|deg(ree)?s?c(elsius)?|celsius", "degrees": "°|deg(ree)?s?|grad",
    "radians": "rad(ians?)?", "minutes": "min(ute)?s?", "hours": "h|hours?", "%": "%", "cm": "cm",
}  # fmt: skip
_PREFIXED = {
    "current": r"a|amps?|amperes?", "admittance": r"siemens|mhos?|1/ohm|ohm-1", "time": r"s|secs?|seconds?",
    "rate": r"v(?:/s|/sec|s-1)", "conductivity": r"s(?:/c?m|c?m-1)", "length": "m",
}  # fmt: skip
_PREFIXES = {"": 1.0, "M": 1e6, "k": 1e3, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}
CM2_IN_SQUARE = {"m": 1e4, "dm": 1e2, "cm": 1.0, "mm": 1e-2, "um": 1e-8, "nm": 1e-14}
DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—﹣－", "-"))
_WORDS = {
    "μ": "u", "ω": "ohm", "ohms": "ohm", "micro": "u", "\\mu": "u", "milli": "m", "nano": "n", "pico": "p",
    "kilo": "k", "centi": "c", "farads": "f", "farad": "f", "volts": "v", "volt": "v", "coulombs": "c",
    "coulomb": "c", "hertz": "hz", "metres": "m", "meters": "m", "metre": "m", "meter": "m", "per": "/",
    "squared": "2", "square": "sq", "\\cdot": "", "\\mathrm": "", "<sup>": "", "</sup>": "",
}  # fmt: skip
_WORD = re.compile("|".join(map(re.escape, sorted(_WORDS, key=len, reverse=True))))
_LENGTH = "|".join(CM2_IN_SQUARE)
_UNIT = re.compile(
    r"(?:[x×]?(?:10\^|10(?=-)|1e)(?P<power>[-+]?\d{1,2}))?(?P<prefix>[kmunpf]?)(?P<symbol>v|f|c|hz|ohm)"
    rf"(?:/?(?:(?P<length>{_LENGTH})\^?[-?]?2|sq(?P<squared>{_LENGTH})))?"
)
# "U_V" and "f Hz" are no microvolts or femtohertz, and "p_F" may be the end of "C_p_F".
_NAME_AND_UNIT = re.compile(r"(?:u[\s_.(\[]+v|[kmnpf][\s_.(\[]+(?!cm)[vfcho])", re.I)


def plain(text: str) -> str:
    """Lower case, with superscripts, dashes and the two forms of µ made ordinary."""
    return unicodedata.normalize("NFKC", text).translate(DASHES).casefold()


def _rounded(value: float) -> float:
    """Makes equal units compare equal, whichever powers of ten they were built from."""
    return float(f"{value:.6g}")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """The unit that all of `text` spells. F/g or F⁻² is none, rather than a farad."""
    if len(text) > 60 or _NAME_AND_UNIT.match(text):
        return None
    spelled = _WORD.sub(lambda word: _WORDS[word[0]], plain(text))
    match = _UNIT.fullmatch(re.sub(r"[\s_*·⋅∙•.(){}\[\]$]", "", spelled).replace("∕", "/").lstrip("/"))
    if not match:
        return None
    quantity, factor = _SYMBOLS[match["symbol"]]
    # Nobody measures in megavolts or megafarads, so case matters only for hertz and ohms.
    mega = quantity in ("frequency", "impedance") and match["prefix"] == "m" and "M" in text.split("O")[0]
    factor *= _PREFIXES["M" if mega else match["prefix"]] * 10.0 ** int(match["power"] or 0)
    length = match["length"] or match["squared"]
    if length and quantity in ("voltage", "frequency"):
        return None
    if length:
        factor *= CM2_IN_SQUARE[length] ** (1 if quantity == "impedance" else -1)
    return Unit(quantity, _rounded(factor), bool(length))


@lru_cache(maxsize=1024)
def parse_side_unit(text: str) -> Unit | None:
    """A unit that `parse_unit` leaves alone, since "A", "K" or "s" is one only where a unit must stand."""
    if len(text) > 30:
        return None
    spelled = re.sub(r"[\s_*·⋅.^()\[\]]", "", _WORD.sub(lambda word: _WORDS[word[0]], plain(text)))
    for word, pattern in _WHOLE_SPELLINGS.items():
        if re.fullmatch(pattern, spelled):
            return _WHOLE_UNITS[word]
    for quantity, pattern in _PREFIXED.items():
        if match := re.fullmatch(rf"([munp]?)({pattern})(?:/?({_LENGTH})-?2)?", spelled):
            prefix, symbol, length = match.groups()
            if symbol == "s" and "S" in text:
                quantity = "admittance"
            if length and quantity not in ("current", "admittance"):
                return None
            factor = _PREFIXES[prefix] * _WRITTEN[quantity][1] / (CM2_IN_SQUARE[length] if length else 1)
            per_metre = quantity == "conductivity" and "cm" not in symbol
            return Unit(quantity, _rounded(factor / 100 if per_metre else factor), bool(length))
    return None
