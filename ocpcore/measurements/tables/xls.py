"""Excel's binary workbooks, up to 2003."""

from collections.abc import Iterator
from typing import Any

import xlrd

from ocpcore.measurements.tables.worksheets import Rows


def sheets(content: bytes) -> Iterator[tuple[str, Rows]]:
    """The visible worksheets."""
    book = xlrd.open_workbook(file_contents=content, on_demand=True, ragged_rows=True)
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        if not sheet.visibility:
            rows = (list(map(_value, sheet.row_types(row), sheet.row_values(row))) for row in range(sheet.nrows))
            yield sheet.name, enumerate(rows, start=1)
        book.unload_sheet(index)


def _value(kind: int, value: Any) -> object:
    """Errors, truth values and dates are stored as numbers, and must not pass for measurements."""
    if kind == xlrd.XL_CELL_NUMBER:
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if kind == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(value, "#N/A")
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    return "a date" if kind == xlrd.XL_CELL_DATE else value or None
