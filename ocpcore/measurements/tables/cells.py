"""From lines to cells: which separator a file uses, and splitting at it."""

import csv
import re

from ocpcore.measurements import sizes
from ocpcore.measurements.tables.lines import Lines
from ocpcore.measurements.tables.numerals import is_number
from ocpcore.measurements.tables.spelling import parse_unit

# In order of trust: a comma or a space is often just part of a cell.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SPACED_NUMBERS = re.compile(r"[\d.eE+-]+(?:\s+[-+−]?\d[\d.eE+-]*)+")
_QUOTED_OR_BARE = re.compile(r'"([^"]*)"|(\S+)')
_WORD_OR_BRACKET = re.compile(r"(?:\([^()]{0,40}\)|\[[^\[\]]{0,40}\]|\S)+")
_SAMPLE = 100


def find_separator(lines: Lines) -> str:
    """The most trusted separator that yields rows of numbers about as often as any other."""
    longest = max(map(len, lines.texts), default=0)
    sizes.check_count(longest, sizes.MAX_LINE_LENGTH, "characters in a line")
    sample = [line.text[:1000] for line in lines[:: len(lines) // _SAMPLE + 1] if line.text[0] != "#"]
    # With a column empty, single numbers are all there is to go by.
    for needed in (2, 1):
        scores = {mark: sum(_holds_numbers(text, mark, needed) for text in sample) for mark in SEPARATORS}
        if best := max(scores.values()):
            return next(mark for mark, score in scores.items() if 2 * score >= best)
    return ","


def _holds_numbers(text: str, separator: str, needed: int) -> bool:
    cells = split(text, separator)
    if separator == "," and any(_SPACED_NUMBERS.fullmatch(cell) for cell in cells):
        return False  # As in "0,1 12,5", where the commas are decimal.
    return len(cells) > 1 and sum(map(is_number, cells)) >= needed


def split(text: str, separator: str) -> list[str]:
    if separator == " ":
        if '"' in text:
            return [inner or bare for inner, bare in _QUOTED_OR_BARE.findall(text)]
        return _join_units(text.split())
    if '"' in text:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    else:
        cells = text.split(separator)
    return [cell.strip() for cell in cells]


def _join_units(words: list[str]) -> list[str]:
    """Keeps "0.1 V" in one cell."""
    cells: list[str] = []
    for word in words:
        if cells and word[0].isalpha() and parse_unit(word) and is_number(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def split_heading(text: str, separator: str, width: int) -> list[str]:
    """The cells of a row of names above `width` columns, which may be spaced out unlike the numbers."""
    text = text.lstrip("#% ") if re.match(r" *(#|%) ?[^\s,;]", text) else text
    cells = split(text, separator) if separator != " " else []
    if len(cells) > 1:
        # Autolab puts all its names in one cell, which a spreadsheet then pads with empty ones.
        spaced = re.split(r"\s{2,}", cells[0])
        return spaced if 2 < len(spaced) <= width and not any(cells[1:]) else cells
    attempts = (
        *(split(text, other) for other in "\t;,"),
        re.split(r"\s{2,}", text.strip()),
        split(text, " ") if '"' in text else [],
        _names_with_units(text),
    )
    return next((cells for cells in attempts if len(cells) == width), [text.strip()])


def _names_with_units(text: str) -> list[str]:
    """Splits at single spaces, but not inside "E / V" or "C (µF cm-2)"."""
    words = _WORD_OR_BRACKET.findall(text)
    if all(word[0] in "([" for word in words):
        return words
    names: list[str] = []
    for word in words:
        continues = word[0] in "([/" or word == "in" or re.fullmatch(r"[cm]?m\^?[-−⁻]?[2²]", word)
        if names and (continues or names[-1].endswith(("/", " in"))):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names
