"""From a workbook's cells to tab-separated lines, so that one parser serves sheets and text alike.

A child process writes them with `as_text`: each line starts with its row's number, or with 0 for a sheet's name.
"""

import io
from collections.abc import Iterable, Iterator, Sequence

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.tables.lines import Lines, Sheet

# Each row's number, from 1, and its cells, with None for an empty one.
Rows = Iterable[tuple[int, Sequence[object]]]

_MAX_PADDING = 50
_CELLS_IN_A_PART = 20_000


def as_text(worksheets: Iterable[tuple[str, Rows]]) -> Iterator[bytes]:
    """Counts run across sheets, and include gaps and shared strings, which take no room in the file."""
    lines = []
    filled = cells = letters = sent = 0
    for name, rows in worksheets:
        lines.append(f"0 {' '.join(name.splitlines())}")
        for number, values in rows:
            cells += len(values) or 1
            sizes.check_count(cells, sizes.MAX_CELLS, "cells, empty ones included, in the workbook")
            texts = ["" if one is None else _cell(one) if isinstance(one, str) else str(one) for one in values]
            if text := "\t".join(texts).rstrip("\t"):
                lines.append(f"{number} {text}")
                filled, letters = filled + 1, letters + len(text) - text.count("\t")
                sizes.check_rows(filled, sizes.MAX_FILLED_LINES)
                sizes.check_bytes(letters, "Unpacked, the workbook")
            if cells > sent + _CELLS_IN_A_PART:  # Even an empty part shows that the reading goes on.
                yield _part(lines)
                lines, sent = [], cells
    yield _part(lines)


def _part(lines: list[str]) -> bytes:
    return "\n".join(lines).encode(errors="replace") + b"\n"


def _cell(text: str) -> str:
    text = " ".join(text.split())
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text


def from_text(answer: bytes) -> list[Sheet]:
    """The inverse of `as_text`, for an answer that is not trusted."""
    sizes.check_rows(
        answer.count(b"\n"), sizes.MAX_FILLED_LINES + sizes.MAX_SERIES + sizes.MAX_CELLS // _CELLS_IN_A_PART
    )
    sheets: list[tuple[str, Lines]] = []
    try:
        for line in io.BytesIO(answer):
            number, _, text = line.decode().rstrip("\n").partition(" ")
            if number == "0":
                sheets.append((text, Lines()))
            elif text and "\r" not in text:
                sheets[-1][1].append(int(number), text)
            elif number:
                raise ValueError("not a row")
    except (ValueError, IndexError):
        raise InputError("The workbook is damaged. Save it as plain xlsx or CSV.") from None
    return [Sheet(name, "a worksheet", _padded(lines)) for name, lines in sheets]


def _padded(lines: Lines) -> Lines:
    """Rows of equal width, so that a calculation beside the table does not look like a shifted row."""
    tabs = min(max((text.count("\t") for text in lines.texts), default=0), _MAX_PADDING)
    return Lines((number, text + "\t" * (tabs - text.count("\t"))) for number, text in lines)
