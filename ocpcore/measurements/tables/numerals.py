"""Numbers as people type them: either decimal mark, grouped digits, any minus, a unit alongside."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ocpcore.errors import quoted
from ocpcore.measurements.series import Question
from ocpcore.measurements.tables.spelling import DASHES, Unit, parse_unit

_NUMBER = re.compile(
    r"'?(?P<sign>[-+]?) ?(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}))*+)"
    r"(?:(?:[eEdD]| ?[x×*·] ?10\^?)(?P<power>[-+]?\d{1,3}))?(?P<minus>-?) ?(?P<unit>[^\d\s].*)?"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?")
_UNGROUPED = re.compile(r"\d*([.,]?)\d*")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_MAX_LENGTH = 60


class Numeral(NamedTuple):
    """`mark` is the decimal mark that it shows. A `doubtful` one, like 1,234, may separate thousands."""

    value: float
    mark: str = ""
    doubtful: bool = False
    grouped: bool = False
    unit: Unit | None = None


class Numbers(NamedTuple):
    """A column, with NaN for what is no finite number, and the units typed in its cells by row."""

    values: np.ndarray
    units: dict[int, Unit]


def parse_numeral(text: str) -> Numeral | None:
    if not text or len(text) > _MAX_LENGTH:
        return None
    if not text.isascii():
        # Without the caret, 10² would turn into 102.
        text = re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹⁺⁻])", "^", text)
        text = unicodedata.normalize("NFKC", text).translate(DASHES)
    if text[0] == "(" and text[-1] == ")":
        text = "-" + text[1:-1]
    match = _NUMBER.fullmatch(text)
    if not match or (match["sign"] and match["minus"]):
        return None
    unit = parse_unit(match["unit"]) if match["unit"] else None
    if match["unit"] and not unit:
        return None
    digits = match["digits"]
    if simple := _UNGROUPED.fullmatch(digits):
        mark = simple[1]
    elif grouped := _GROUPED.fullmatch(digits):
        mark, digits = grouped[2] or "", digits.replace(grouped[1], "")
    else:
        return None
    value = float(f"{match['sign'] or match['minus']}{digits.replace(',', '.')}e{match['power'] or 0}")
    doubtful = not match["power"] and bool(_EITHER_WAY.fullmatch(match["digits"]))
    return Numeral(value, mark, doubtful, not simple, unit)


def is_number(text: str) -> bool:
    if not text or text[0].isalpha():
        return False
    try:
        return math.isfinite(float(text)) and "_" not in text
    except ValueError:
        numeral = parse_numeral(text)
        # "1 kHz" heads a column more often than it fills one.
        return numeral is not None and (not numeral.unit or numeral.unit.quantity != "frequency")


def parse_columns(columns: Sequence[Sequence[str]], decimal_mark: str | None) -> list[Numbers]:
    """Parse the columns of one table together, as one cell's decimal mark can settle another's."""
    if decimal_mark != "," and not any("," in cell for column in columns for cell in column):
        return [_parse_with_points(column) for column in columns]
    parsed = []
    doubts: list[tuple[np.ndarray, int, str, str]] = []
    shown: set[tuple[str, bool]] = set()
    for column in columns:
        numbers = Numbers(np.full(len(column), np.nan), {})
        for row, cell in enumerate(column):
            if numeral := _store(numbers, row, cell):
                if numeral.doubtful:
                    doubts.append((numbers.values, row, numeral.mark, cell))
                elif numeral.mark:
                    shown.add((numeral.mark, numeral.grouped))
        parsed.append(numbers)
    if doubts:
        decimal_mark = decimal_mark or _decimal_mark(shown, {mark: cell for _, _, mark, cell in doubts})
    for values, row, mark, _ in doubts:
        if mark != decimal_mark:
            values[row] = round(values[row] * 1000)
    return parsed


def _parse_with_points(column: Sequence[str]) -> Numbers:
    """The usual case, in which `float` does nearly all the work."""
    numbers = Numbers(np.fromiter(map(_float, column), float, len(column)), {})
    for row in np.flatnonzero(np.isnan(numbers.values)).tolist():
        _store(numbers, row, column[row])
    return numbers


def _float(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        return math.nan
    return value if math.isfinite(value) and "_" not in text else math.nan


def _store(numbers: Numbers, row: int, cell: str) -> Numeral | None:
    numeral = parse_numeral(cell)
    if numeral and math.isfinite(numeral.value):
        numbers.values[row] = numeral.value
        if numeral.unit:
            numbers.units[row] = numeral.unit
    return numeral


def _decimal_mark(shown: set[tuple[str, bool]], doubtful: dict[str, str]) -> str:
    """The mark that the unambiguous numbers show, if it also explains the doubtful ones."""
    marks = {mark for mark, _ in shown} or {"."}
    if len(marks) == 1 and (doubtful.keys() == marks or any(grouped for _, grouped in shown)):
        return marks.pop()
    example = doubtful.get(",") or doubtful["."]
    raise Question(
        f"In {quoted(example)} the mark may separate decimals or thousands. Which is the decimal mark?",
        "decimal_mark",
        ("point", "comma"),
    )
