"""What a column's heading says it holds, and in which unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from ocpcore.measurements.tables.complex_names import complex_role
from ocpcore.measurements.tables.roles import quantity_of
from ocpcore.measurements.tables.spelling import CELSIUS, DEGREES, Unit, parse_side_unit, parse_unit, plain

# A symbol counts only as the first word of a name; a word counts anywhere in it.
_SYMBOLS = {
    "voltage": r"[uve]\d*|ewe|[uve](dc|app|appl|cell|bias)|v[fg]|dcv?|phi|psi|δ?[φψ]|δ[uve]",
    "capacitance": r"c\d*|cd|cdl|cdiff|cap",
    "charge": r"q\d*|σm?|sigma",
    "frequency": r"f",
    "x": r"x\d*",
    "y": r"y\d*",
    "current": r"[ij]",
    "other": r"t",
    "index": r"pt|no|nr|point|row|idx",
}
_WORDS = {
    "time": r"time|zeit|temps|tiempo",
    "current": r"current|strom|courant|corriente",
    "temperature": r"temp|temperature?|temperatura|température",
    "index": r"index",
    "exponent": r"exponent",
    "capacitance": r"capacitances?|capacity|capacit[ée]|capacitancia|kapazit(ä|ae)t",
    "charge": r"charge|ladung",
    "frequency": r"freq|frequency|frequenz|fr[ée]quence|frecuencia",
    "voltage": r"voltage|potential|bias|volts?|spannung|tension|potentiel|potencial|voltaje",
}
_ANY_WORD = re.compile("|".join(f"(?P<{role}>{pattern})" for role, pattern in _WORDS.items()))
_ANY_SYMBOL = re.compile("|".join(f"(?P<{role}>{pattern})" for role, pattern in _SYMBOLS.items()))
_SERIES = re.compile(r"(series|sample|data ?set|curve|model)( name| id)?|name|label")
_ERROR = re.compile(r"\b(err|errors?|std|stdev|sd|sem|deviation|uncertainty)\b|±|\+/-|^(δ|delta |sigma |σ ?)c\b")
# Columns that share a word or a unit with the data, such as its inverse square.
_DERIVED = re.compile(r"\b(residuals?|inverse)\b|^1 ?/|^c[sp]? ?\^?-?\^?2$(?<!c2)|^dc ?/ ?d")
# A battery cycler sums these over each half cycle.
_TOTAL = re.compile(r"(capacitance|capacity|q) (dis)?charge|(dis)?charge capacit")
# These mark a side column too, unless it is in farads or coulombs.
_AUXILIARY = re.compile(
    r"\b(over|ratio|normali[sz]ed|v?ac|acv|ampl|amplitude|step|rate|range|offset|ece|status)\b|^\|"
    r"|^[eiv]\d? ?(real|imag)$"
)
# Before a unit: a number makes it a condition ("at 1 kHz"); a lone letter or a lost µ may be its prefix.
_UNFINISHED = re.compile(r"( [\d.]+|[\s_][kmnp]|[µμ?\ufffd])[\s_]+$", re.I)
_SCALED = re.compile(r"10 ?\^|[x×*·] ?10|\b10-\d|\b1e[-+]?\d|\b10[2-9]\b|\b10{3,}\b(?! ?(k|hz))")
_BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]")
_REFERENCE = re.compile(r"[\s_,]*(?<![^\W_])(vs|versus)(?![^\W_])[^()\[\]]*?(?= / |[()\[\]]|$)", re.I)
_AGAINST_REFERENCE = re.compile(r"(?<![^\W_])(vs|versus|ewe|sce|[rsn]he|agcl)(?![^\W_])|we\(1\)", re.I)
# The quantities whose unit alone tells a column's role. Ohms do not tell the imaginary part from the real one.
_TELLING = ("voltage", "capacitance", "charge", "frequency", "current", "time", "temperature")
_MAX_LENGTH = 120


class Heading(NamedTuple):
    """`role` is one of `ROLES`, or "x", "y", "total", "other" or "" for unknown.

    `named` is false where only the unit gave the role away. `sign` is −1 for a column such as −Im Z.
    """

    text: str
    role: str = ""
    unit: Unit | None = None
    named: bool = False
    sign: int = 1
    against_reference: bool = False


@lru_cache(maxsize=1024)
def parse_heading(text: str, unit_below: str = "") -> Heading:
    """Interpret a heading, with the cell under it if the table has a row of units."""
    if len(text) > _MAX_LENGTH:
        return Heading(text)
    written, unit = _name_and_unit(text)
    name, unit = plain(written).replace("_", " ").strip(), unit or unit_of_cell(unit_below)
    if written.strip() == "dC" or (name == "dc" and unit and unit.quantity == "capacitance"):
        name = "δc"
    role, sign, named = _role_with(name, unit)
    unit = _suited(unit, role)
    if unit and quantity_of(role) not in ("", unit.quantity) and (role, unit.quantity) != ("error", "share"):
        # "Charge (µF/cm²)" is a slip; "Capacitance at 1 V" holds a condition, not a unit. Ohms are neither.
        role, unit = ("other", unit) if unit.quantity in ("impedance", "angle") else (role, None)
    # "C × 10⁶" is used for both directions of scaling.
    unit = None if _SCALED.search(name) else unit
    return Heading(text, role, unit, named, sign, bool(_AGAINST_REFERENCE.search(f"{text} {unit_below[:60]}")))


def _role_with(name: str, unit: Unit | None) -> tuple[str, int, bool]:
    """The role, the sign, and whether the name told the role."""
    quantity = unit.quantity if unit else ""
    if _SERIES.fullmatch(name) and not unit:
        return "series", 1, True
    if _ERROR.search(name):
        of_capacitance = _role(_ERROR.sub("", name)) in ("", "capacitance") and not complex_role(name, "")[0]
        return "error" if of_capacitance and quantity in ("", "capacitance", "share") else "other", 1, False
    if _DERIVED.search(name):
        return "other", 1, False
    if _TOTAL.match(name) and not (unit and unit.per_area):
        return "total", 1, False
    part, sign = complex_role(name, quantity)
    # A unit overrules such a name: Gamry's "Im" is in amperes, and "Phase 1 (µF/cm²)" is a sample.
    overruled = quantity in ("capacitance", "charge", "voltage") or (quantity == "current" and name == "im")
    if part and not (overruled and quantity != quantity_of(part)):
        return part, sign, True
    if quantity == "angle" and _role(name) != "temperature":
        return "phase", sign, True
    if _AUXILIARY.search(name) and quantity not in ("capacitance", "charge"):
        return "other", 1, False
    role = _role(name)
    if name == "t" and unit and (meant := _suited(unit, "temperature" if quantity == "charge" else "time")):
        return meant.quantity if meant.quantity in ("time", "temperature") else role, 1, True
    # A bare C may be degrees.
    if unit and quantity in _TELLING and unit != parse_unit("C"):
        vague = role in ("", "x", "y", "other")
        if vague or (unit.per_area and quantity != "current" and role not in ("capacitance", "charge", "voltage")):
            return quantity, 1, False
    return role, 1, bool(role)


def _suited(unit: Unit | None, role: str) -> Unit | None:
    """The unit, where the role decides what its letter means."""
    if role == "temperature" and unit in (parse_unit("C"), DEGREES):
        return CELSIUS
    if role == "time" and unit and unit.quantity == "admittance":
        return unit._replace(quantity="time")
    if quantity_of(role) == "admittance" and unit and unit.quantity == "time":
        return unit._replace(quantity="admittance")
    return unit


def unit_of_cell(text: str) -> Unit | None:
    """The unit in a cell that holds nothing else, but for a reference electrode."""
    if len(text) > _MAX_LENGTH:
        return None
    text = _REFERENCE.sub("", text)
    return parse_unit(text) or parse_side_unit(text)


def _name_and_unit(text: str) -> tuple[str, Unit | None]:
    other: tuple[str, Unit] | None = None
    for match in reversed(list(_BRACKETS.finditer(text))):
        inside, rest = match[1] or match[2] or "", text[: match.start()] + text[match.end() :]
        if unit := unit_of_cell(inside) or unit_of_cell(inside.partition(",")[0]):
            if parse_side_unit(inside) is None and unit != CELSIUS:
                return rest, unit
            # ZPlot's Z'(a) is not in amperes, and a sample's label "(A)" may stand beside the true unit.
            other = other or (None if inside == "a" and rest.endswith("'") else (rest, unit))
    text = re.sub(r"\(\s*\)", "", _REFERENCE.sub("", text))
    if len(text) > 1 and (unit := parse_unit(text)):
        return "", unit
    for gap in re.finditer(r"[\s_/,:]+", text):
        name, rest = text[: gap.start()], text[gap.end() :]
        if unit := parse_unit(rest):
            if not (other and "(" in rest):
                return name, None if _UNFINISHED.search(text[: gap.end()]) else unit
        elif (unit := parse_side_unit(rest)) and ("/" in gap[0] or _takes(name, unit)):
            other = other or (name, unit)
            break
    return other or (text, None)


def _takes(name: str, unit: Unit) -> bool:
    """True for "T_K" and "Phase deg", and false for "Glass A"."""
    name = plain(name).replace("_", " ").removesuffix(" in")
    role = complex_role(name, unit.quantity)[0] or _role(name)
    suited = _suited(unit, role) or unit
    return quantity_of(role) == suited.quantity or (name == "t" and unit.quantity in ("time", "temperature"))


def _role(name: str) -> str:
    if re.match(r"dq ?/ ?d[uve]\b", name):
        return "capacitance"
    if name == "#":
        return "index"
    # The first telling word wins: "capacitance at zero bias", "potential of zero charge".
    for position, word in enumerate(re.findall(r"[^\W_]+", name)):
        if match := _ANY_WORD.fullmatch(word) or (None if position else _ANY_SYMBOL.fullmatch(word)):
            return str(match.lastgroup)
    return ""
