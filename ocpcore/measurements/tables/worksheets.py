"""From a workbook's cells to tab-separated lines, so that one parser serves sheets and text alike."""

from collections.abc import Iterable, Sequence

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.tables.lines import Lines, Sheet

# Each row's number, from 1, and its cells, with None for an empty one.
Rows = Iterable[tuple[int, Sequence[object]]]

_MAX_PADDING = 50
_MAX_CELLS_OF_PROSE = 30_000


def as_text(worksheets: Iterable[tuple[str, Rows]]) -> list[Sheet]:
    """Counts run across sheets, and include gaps and shared strings, which take no room in the file."""
    sheets = []
    filled = cells = letters = prose = 0
    for name, rows in worksheets:
        lines = Lines()
        for number, values in rows:
            cells += len(values) or 1
            sizes.check_count(cells, sizes.MAX_CELLS, "cells, empty ones included, in the workbook")
            if not (count := len(values) - values.count(None)):
                continue
            texts = ["" if value is None else str(value) for value in values]
            letters += sum(map(len, texts))
            sizes.check_bytes(letters, "Unpacked, the workbook")
            # Cells are slow to read, so a workbook of words is given up early.
            prose = 0 if any(text.lstrip("-−+.,")[:1].isdigit() for text in texts) else prose + count
            if prose > _MAX_CELLS_OF_PROSE:
                raise InputError(
                    f"There is no number in {_MAX_CELLS_OF_PROSE:,} cells on end. Save the table alone."
                )
            if text := "\t".join(map(_cell, texts)).rstrip("\t"):
                lines.append(number, text)
                filled += 1
                sizes.check_rows(filled, sizes.MAX_FILLED_LINES)
        sheets.append(Sheet(name, "a worksheet", _padded(lines)))
    return sheets


def _cell(text: str) -> str:
    text = " ".join(text.split())
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text


def _padded(lines: Lines) -> Lines:
    """Rows of equal width, so that a calculation beside the table does not look like a shifted row."""
    tabs = min(max((text.count("\t") for text in lines.texts), default=0), _MAX_PADDING)
    return Lines((number, text + "\t" * (tabs - text.count("\t"))) for number, text in lines)
