"""From an xlsx workbook to tab-separated lines, so that one parser serves sheets and text alike."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from typing import Any

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.decoding import Line, Sheet

_FILLED_ROW = re.compile(rb"</(?:\w{1,20}:)?(?:v|is)></(?:\w{1,20}:)?c></(?:\w{1,20}:)?row>")
_MAX_PARTS = 2_000
_MAX_PADDING = 50


def workbook_sheets(content: bytes) -> list[Sheet]:
    """The visible worksheets. Formulas give the values that the spreadsheet last saved."""
    import openpyxl  # Slow to import, and most files are text.

    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles and extensions.
            book = openpyxl.load_workbook(_unpack(content), read_only=True, data_only=True, keep_links=False)
            return _sheets(sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in zipfile, zlib, XML or openpyxl, in many ways.
        raise InputError("This is not an xlsx workbook, or it is damaged. Save it as xlsx or CSV.") from error


def _unpack(content: bytes) -> io.BytesIO:
    """An uncompressed copy of the archive, so that openpyxl never meets more than was checked here."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as packed, zipfile.ZipFile(copy, "w") as unpacked:
        parts = packed.infolist()
        sizes.check_count(len(parts), _MAX_PARTS, "parts in the workbook")
        sizes.check_bytes(sum(part.file_size for part in parts), "Unpacked, the workbook")
        rows = 0
        for part in {part.filename: part for part in parts}.values():
            # Only these two methods stop inflating at the size that is asked for.
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("unusual compression")
            with packed.open(part) as stream:
                data = stream.read(part.file_size)
            if b"<!DOCTYPE" in data.replace(b"\0", b"") and part.filename.endswith((".xml", ".rels")):
                raise ValueError("XML entities could expand without bound")
            rows += len(_FILLED_ROW.findall(data))
            sizes.check_rows(rows, sizes.MAX_FILLED_LINES)
            unpacked.writestr(part.filename, data)
    return copy


def _sheets(worksheets: Iterable[Any]) -> list[Sheet]:
    """Counts run across sheets, and include gaps and shared strings, which take no room in the file."""
    sheets = []
    filled = cells = letters = 0
    for worksheet in worksheets:
        worksheet.reset_dimensions()  # The declared size may be wrong, or vast.
        lines = []
        for number, values in enumerate(worksheet.iter_rows(values_only=True), start=1):
            cells += len(values) or 1
            sizes.check_count(cells, sizes.MAX_CELLS, "cells, empty ones included, in the workbook")
            if values.count(None) == len(values):
                continue
            texts = ["" if value is None else str(value) for value in values]
            letters += sum(map(len, texts))
            sizes.check_bytes(letters, "Unpacked, the workbook")
            if text := "\t".join(map(_cell, texts)).rstrip("\t"):
                lines.append(Line(number, text))
                filled += 1
                sizes.check_rows(filled, sizes.MAX_FILLED_LINES)
        sheets.append(Sheet(worksheet.title, "a worksheet", _padded(lines)))
    return sheets


def _cell(text: str) -> str:
    text = " ".join(text.split())
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text


def _padded(lines: list[Line]) -> list[Line]:
    """Rows of equal width, so that a calculation beside the table does not look like a shifted row."""
    tabs = min(max((line.text.count("\t") for line in lines), default=0), _MAX_PADDING)
    return [Line(number, text + "\t" * (tabs - text.count("\t"))) for number, text in lines]
