"""What a column's heading says it holds, and in which unit."""

import re
from typing import NamedTuple

from ocpcore.measurements.spelling import Unit, parse_unit, plain

QUANTITIES = ("voltage", "capacitance", "charge", "frequency", "impedance")

# A symbol counts only as the first word of a name; a word counts anywhere in it.
_SYMBOLS = {
    "voltage": r"[uve]\d*|ewe|[uve](dc|app|appl|cell|bias)|v[fg]|dc|phi|psi|δ?[φψ]|δ[uve]",
    "capacitance": r"c\d*|c[spd]|cdl|cdiff|cap",
    "charge": r"q\d*|σm?|sigma",
    "frequency": r"f",
    "x": r"x\d*",
    "y": r"y\d*",
    "other": r"[tij]|pt",
}
_WORDS = {
    "other": r"time|current|temp|temperature|index",
    "capacitance": r"capacitances?|capacity|capacit[ée]|capacitancia|kapazit(ä|ae)t",
    "charge": r"charge|ladung",
    "frequency": r"freq|frequency|frequenz",
    "voltage": r"voltage|potential|bias|volts?|spannung|tension|potentiel|potencial|voltaje",
}
_SERIES = re.compile(r"(series|sample|data ?set|curve|model)( name| id)?|name|label")
# Columns that share a word or a unit with the data, such as its error or its inverse square.
_DERIVED = re.compile(
    r"\b(err|errors?|std|stdev|sd|sem|deviation|uncertainty|residuals?|inverse)\b|±|\+/-|^1 ?/"
    r"|^c[sp]? ?\^?-?\^?2$(?<!c2)|^(δ|delta |sigma |σ ?)c\b"
)
# These mark a side column too, unless it is in farads or coulombs.
_AUXILIARY = re.compile(r"\b(over|ratio|normali[sz]ed|v?ac|ampl|amplitude|step|rate|range|offset|ece)\b|^\|")
# Before a unit: a number makes it a condition ("at 1 kHz"); a lone letter or a lost µ may be its prefix.
_UNFINISHED = re.compile(r"( [\d.]+|[\s_][kmnp]|[µμ?\ufffd])[\s_]+$", re.I)
_IMAGINARY = re.compile(r"(-?) ?(im ?z|imag(inary)? ?z|z ?im(ag(inary)?)?|z ?(''|\"|′′|’’|”))(?![a-z])")
_SCALED = re.compile(r"10 ?\^|[x×*·] ?10|\b10-\d|\b1e[-+]?\d|\b10[2-9]\b|\b10{3,}\b(?! ?(k|hz))")
_BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]")
_REFERENCE = re.compile(r"[\s_,]*(?<![^\W_])(vs|versus)(?![^\W_])[^()\[\]]*?(?= / |[()\[\]]|$)", re.I)
_MAX_LENGTH = 120


class Heading(NamedTuple):
    """`role` is a quantity, "series", "x", "y", "other" or "" for unknown. Impedance means Im Z.

    `named` is false where only the unit gave the role away. `sign` is −1 for a column of −Im Z.
    """

    text: str
    role: str = ""
    unit: Unit | None = None
    named: bool = False
    sign: int = 1


def parse_heading(text: str, unit_below: str = "") -> Heading:
    """Interpret a heading, with the cell under it if the table has a row of units."""
    if len(text) > _MAX_LENGTH:
        return Heading(text)
    name, unit = _name_and_unit(text)
    name = plain(name).replace("_", " ").strip()
    unit = unit or unit_of_cell(unit_below)
    if imaginary := _IMAGINARY.match(" ".join(re.sub(r"[()]", " ", name).split())):
        unit = unit if unit and unit.quantity == "impedance" else None
        return Heading(text, "impedance", unit, True, -1 if imaginary[1] else 1)
    if _SERIES.fullmatch(name) and not unit:
        return Heading(text, "series", named=True)
    holds_values = unit is not None and unit.quantity in ("capacitance", "charge")
    if _DERIVED.search(name) or (_AUXILIARY.search(name) and not holds_values):
        return Heading(text, "other")
    role = _role(name)
    if role not in QUANTITIES and unit and (role != "other" or unit.per_area) and _reveals_role(unit):
        return Heading(text, unit.quantity, None if _SCALED.search(name) else unit)
    if unit and role in QUANTITIES and unit.quantity != role:
        # "Charge (µF/cm²)" is a slip; "Capacitance at 1 V" holds a condition, not a unit.
        unit = None
    # "C × 10⁶" is used for both directions of scaling.
    return Heading(text, role, None if _SCALED.search(name) else unit, bool(role))


def unit_of_cell(text: str) -> Unit | None:
    """The unit in a cell that holds nothing else, but for a reference electrode."""
    return parse_unit(_REFERENCE.sub("", text)) if len(text) <= _MAX_LENGTH else None


def _reveals_role(unit: Unit) -> bool:
    # A bare C may be degrees, and ohms do not tell the imaginary part from the real one.
    return unit.quantity != "impedance" and unit != parse_unit("C")


def _name_and_unit(text: str) -> tuple[str, Unit | None]:
    for match in reversed(list(_BRACKETS.finditer(text))):
        inside = match[1] or match[2] or ""
        if unit := unit_of_cell(inside) or unit_of_cell(inside.partition(",")[0]):
            return text[: match.start()] + text[match.end() :], unit
    text = re.sub(r"\(\s*\)", "", _REFERENCE.sub("", text))
    if len(text) > 1 and (unit := parse_unit(text)):
        return "", unit
    for gap in re.finditer(r"[\s_/,:]+", text):
        name = text[: gap.start()]
        if unit := parse_unit(text[gap.end() :]):
            return name, None if _UNFINISHED.search(text[: gap.end()]) else unit
    return text, None


def _role(name: str) -> str:
    words = re.findall(r"[^\W_]+", name)
    if re.match(r"dq ?/ ?d[uve]\b", name):
        return "capacitance"
    # The first telling word wins: "capacitance at zero bias", "potential of zero charge".
    for position, word in enumerate(words):
        for role, pattern in (*_WORDS.items(), *(_SYMBOLS.items() if position == 0 else ())):
            if re.fullmatch(pattern, word):
                return role
    return ""
