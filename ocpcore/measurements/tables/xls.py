"""Excel's binary workbooks, up to 2003."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from ocpcore.measurements.tables.lines import Sheet
from ocpcore.measurements.tables.worksheets import Rows, as_text


def sheets(content: bytes) -> list[Sheet]:
    # Its remarks on odd files would otherwise go to standard output, among the results.
    with xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True) as book:
        return as_text(_visible(book))


def _visible(book: Any) -> Iterator[tuple[str, Rows]]:
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        if not sheet.visibility:
            yield sheet.name, enumerate((list(map(_value, row)) for row in sheet.get_rows()), start=1)
        book.unload_sheet(index)


def _value(cell: Any) -> object:
    """Errors, truth values and dates are stored as numbers, and must not pass for measurements."""
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return int(cell.value) if cell.value.is_integer() and abs(cell.value) < 1e15 else cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return "a date" if cell.ctype == xlrd.XL_CELL_DATE else cell.value or None
