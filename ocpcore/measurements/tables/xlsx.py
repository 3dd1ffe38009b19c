"""Excel's zipped workbooks. openpyxl's own reader is too slow for the cap on time, above all with many texts."""

import posixpath
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser, fromstring
from zipfile import ZipFile

from ocpcore.measurements.tables.worksheets import Rows

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_CELL, _VALUE, _INLINE, _RUN, _TEXT = (_MAIN + name for name in ("c", "v", "is", "r", "t"))

# For each style that shows a number as a date or a time, the conversion.
_Dates = dict[str, Callable[[float], object]]


def sheets(packed: ZipFile) -> Iterator[tuple[str, Rows]]:
    """The visible worksheets. Formulas give the values that the spreadsheet last saved."""
    path = dict(_links(packed, "").values())["officeDocument"]
    book, links = fromstring(packed.read(path)), _links(packed, path)
    texts, dates = list[str](), _Dates()
    for kind, part in links.values():
        if kind == "sharedStrings":
            texts = list(map(_text, _children(packed.open(part), ".")))
        elif kind == "styles":
            dates = _dates(fromstring(packed.read(part)), book)
    for sheet in book.iter(f"{_MAIN}sheet"):
        kind, part = links.get(sheet.get(_ID, ""), ("", ""))
        if kind == "worksheet" and sheet.get("state", "visible") == "visible":
            yield sheet.get("name", ""), _rows(packed.open(part), texts, dates)


def _links(packed: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to, and that is there."""
    folder, name = posixpath.split(part)
    links, present = {}, set(packed.namelist())
    for link in fromstring(packed.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
        path = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if path in present:
            links[link.get("Id", "")] = posixpath.basename(link.get("Type", "")), path
    return links


def _children(stream: IO[bytes], path: str) -> Iterator[Element]:
    """Those of the element at `path`, each dropped once it has been used. This is quicker than `iterparse`."""
    builder = TreeBuilder()
    document, parser = builder.start("document", {}), XMLParser(target=builder)
    while block := stream.read(2**16):
        parser.feed(block)
        if (parent := document.find(f"*/{path}")) is not None:
            yield from parent[:-1]  # The last may be unfinished.
            del parent[:-1]
    parser.close()
    yield from document.iterfind(f"*/{path}/*")


def _text(string: Element) -> str:
    """Formatted text comes in runs."""
    return "".join([part.findtext(_TEXT) or "" for part in (string, *string.findall(_RUN))])


def _dates(styles: Element, book: Element) -> _Dates:
    # This is a child process. Unless it is kept from them, openpyxl loads these, which doubles the time to start.
    sys.modules.update({"numpy": None, "PIL": None})  # type: ignore[dict-item]
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    from_1904 = any(one.get("date1904") in ("1", "true") for one in book)
    date = partial(from_excel, epoch=MAC_EPOCH if from_1904 else WINDOWS_EPOCH)
    own = {int(one.get("numFmtId", 0)): one.get("formatCode") for one in styles.iterfind(f"{_MAIN}numFmts/*")}
    known = BUILTIN_FORMATS | own
    codes = (known.get(int(style.get("numFmtId", 0))) for style in styles.iterfind(f"{_MAIN}cellXfs/*"))
    return {
        str(style): partial(date, timedelta=is_timedelta_format(code))
        for style, code in enumerate(codes)
        if is_date_format(code)
    }


def _rows(stream: IO[bytes], texts: list[str], dates: _Dates) -> Rows:
    number, columns = 0, dict[str, int]()
    for row in _children(stream, f"{_MAIN}sheetData"):
        number, values = int(float(row.get("r") or number + 1)), list[object]()
        for cell in row.findall(_CELL):
            letters = cell.get("r", "").rstrip("0123456789")
            if letters not in columns:
                places = enumerate(reversed(letters.upper().replace("$", "")))
                columns[letters] = sum((ord(letter) - ord("@")) * 26**place for place, letter in places)
            if (column := columns[letters] or len(values) + 1) > len(values):
                values += [None] * (column - len(values))
            values[column - 1] = _value(cell, texts, dates)
        yield max(number, 1), values


def _value(cell: Element, texts: list[str], dates: _Dates) -> object:
    kind, stored = cell.get("t", "n"), cell.findtext(_VALUE)
    if kind == "inlineStr":
        return "".join(map(_text, cell.findall(_INLINE)))
    if not stored:
        return None
    if kind != "n":
        return texts[int(stored)] if kind == "s" else bool(int(stored)) if kind == "b" else stored
    number = int(stored) if stored.lstrip("-").isdigit() else float(stored)
    try:
        return date(number) if dates and (date := dates.get(cell.get("s", "0"))) else number
    except (OverflowError, ValueError):
        return "#VALUE!"
