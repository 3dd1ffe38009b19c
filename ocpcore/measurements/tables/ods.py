"""OpenDocument spreadsheets, as LibreOffice saves them."""

import io
from collections.abc import Iterator
from itertools import groupby
from xml.etree.ElementTree import Element, iterparse

from ocpcore.measurements import sizes
from ocpcore.measurements.tables.worksheets import Rows

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)


def sheets(content: bytes) -> Iterator[tuple[str, Rows]]:
    """The visible sheets in a spreadsheet's `content.xml`."""
    by_sheet = groupby(_rows(content), key=lambda row: row[0])
    return ((name, (row[1:] for row in rows)) for name, rows in by_sheet)


def _rows(content: bytes) -> Iterator[tuple[str, int, list[object]]]:
    """Each filled row, with its sheet's name and its number. Empty ones are repeated to the sheet's very end."""
    hidden_styles, name, visible, number = set(), "", True, 1
    for event, element in iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start":
            if element.tag == f"{_TABLE}table":
                name, number = element.get(f"{_TABLE}name", ""), 1
                visible = element.get(f"{_TABLE}style-name", "") not in hidden_styles
        elif element.tag == f"{_TABLE}table-row":
            repeats = _repeats(element, "rows")
            if visible and (cells := _cells(element)):
                yield from ((name, number + copy, cells) for copy in range(repeats))
            number += repeats
            element.clear()
        elif element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
            hidden_styles.add(element.get(f"{_STYLE}name"))


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", 1)))


def _cells(row: Element) -> list[object]:
    cells: list[object] = []
    gap = 0
    for cell in row:
        repeats, value = _repeats(cell, "columns"), _value(cell)
        if value:
            sizes.check_count(len(cells) + gap + repeats, sizes.MAX_COLUMNS, "columns")
            cells += [None] * gap + [value] * repeats
        gap = 0 if value else gap + repeats
    return cells


def _value(cell: Element) -> str:
    """A number in full, not as it is displayed. A formula's error has a value of 0 beside its text."""
    shown = " ".join("".join(paragraph.itertext()) for paragraph in cell.findall(f"{_TEXT}p"))
    return shown if shown.startswith(("#", "Err:")) else cell.get(f"{_OFFICE}value") or shown
