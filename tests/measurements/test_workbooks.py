"""Workbooks, and the limits on the size of any file."""

import io
import zipfile

import openpyxl
import pytest

from ocpcore.measurements import sizes
from ocpcore.measurements.reader import read

TABLE = [["U (V)", "C (µF/cm²)"], [1, 2.5], [2, 3.125]]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def tampered(old, new):
    """A workbook with a replacement made in the XML of its sheet."""
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(data=TABLE))) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert old in source.read(SHEET)
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new) if name == SHEET else source.read(name))
    return stream.getvalue()


@pytest.mark.parametrize(
    "rows",
    [
        TABLE,
        [["Title"], [], [None, "U", "C"], [None, "V", "µF/cm²"], [None, "1", "2,5"], [None, 2, "3,125"]],
        [TABLE[0], [*TABLE[1], None, '"area', 0.5], TABLE[2]],
        [["U (V),C (µF/cm²)"], ["1,2.5"], ["2,3.125"]],
    ],
    ids=["plain", "typed as text", "notes alongside", "CSV in one column"],
)
def test_a_sheet_reads_like_text(paste, rows):
    (series,) = paste(workbook(data=rows)).series
    assert (series.voltage_V.tolist(), series.capacitance_uF_cm2.tolist()) == ([1, 2], [2.5, 3.125])


def test_each_sheet_with_a_curve_is_a_series(paste):
    reading = paste(workbook(about=[["Notes"]], cold=TABLE, hot=TABLE, log=[["Time", "Current"], [1, 2]]))
    assert [series.name for series in reading.series] == ["cold", "hot"]
    assert "sheet log" in reading.warnings[0]


def test_a_false_size_in_a_sheet_is_ignored(paste):
    assert len(paste(tampered(b"A1:B3", b"A1:XFD1048576")).series[0].voltage_V) == 2


def after_the_data(xml):
    return tampered(b"</sheetData>", xml + b"</sheetData>")


HOSTILE = {
    "large": (lambda: b"1,2\n" * (sizes.MAX_BYTES // 4 + 1), "20 MB"),
    "many rows": (lambda: b"1,2\n" * 300_000, "200,000 rows"),
    "many empty lines": (lambda: b"\n" * 2_000_000, "200,000 rows"),
    "long line": (lambda: b'1,"(' * 100_000, "characters in a line"),
    "many columns": (lambda: b"1," * 5000, "columns"),
    "many series": (lambda: b"series,U_V,C_F_m2\n" + b"".join(b"s%d,1,2\n" % n for n in range(600)), "series"),
    "zip bomb": (lambda: after_the_data(b" " * sizes.MAX_BYTES), "Unpacked"),
    "many packed rows": (lambda: after_the_data(b"<row><c><v>1</v></c></row>" * 300_000), "200,000 rows"),
    "sparse": (lambda: after_the_data(b'<row><c r="XFD9"/></row>' * 300), "cells"),
    "entities": (lambda: tampered(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), "damaged"),
    "cut short": (lambda: workbook(data=TABLE)[:900], "damaged"),
    "old workbook": (lambda: b"\xd0\xcf\x11\xe0" + bytes(100), "xlsx or CSV"),
    "binary": (lambda: bytes(range(256)), "Export it as text"),
    "empty": (lambda: b"", "empty"),
}


@pytest.mark.parametrize("case", HOSTILE)
def test_refusals_name_the_cause(paste, refusal, case):
    content, cause = HOSTILE[case]
    assert cause in refusal(paste, content()).reason


def test_the_row_limit_counts_data_rows_exactly(paste, refusal):
    full = "Title\nU (V),C (uF/cm2)\n" + "1,2\n" * sizes.MAX_ROWS
    assert len(paste(full).series[0].voltage_V) == sizes.MAX_ROWS
    assert "200,000 rows" in refusal(paste, full + "1,2").reason


def test_a_path_that_is_no_file(tmp_path, refusal):
    for path in (tmp_path, tmp_path / "absent.csv"):
        assert "cannot be opened" in refusal(read, path).reason
