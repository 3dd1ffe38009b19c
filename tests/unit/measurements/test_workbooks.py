"""Workbooks, and the limits on the size of any file."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest

from ocpcore.measurements import sizes
from ocpcore.measurements.reader import read
from tests.support.paths import MEASUREMENTS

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


@pytest.mark.parametrize("name", ["synthetic.xls", "synthetic.ods"])
def test_xls_and_ods_read_like_xlsx(name):
    """Both hold `TABLE` from row 3, and an error in row 6. The xls also has a hidden sheet."""
    reading = read(MEASUREMENTS / name)
    (series,) = reading.series
    assert (series.voltage_V.tolist(), series.capacitance_uF_cm2.tolist()) == ([1, 2], [2.5, 3.125])
    assert [(row.line, "#DIV/0!" in row.reason) for row in reading.left_out] == [(6, True)]


def ods(rows):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as packed:
        packed.writestr(
            "content.xml", f'<office:body {spaces}><table:table table:name="a">{rows}</table:table></office:body>'
        )
    return stream.getvalue()


def ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def test_an_ods_repeats_cells_and_rows_within_bounds(paste, refusal):
    header = ods_row("".join(f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in TABLE[0]))
    shown_rounded = '<table:table-cell office:value="2.25" table:number-columns-repeated="{}">'
    shown_rounded += "<text:p>2</text:p></table:table-cell>"
    empty = '<table:table-cell table:number-columns-repeated="16000"/>'
    (series,) = paste(ods(header + ods_row(shown_rounded.format(2) + empty, 3) + ods_row(empty, 10**6))).series
    assert series.voltage_V.tolist() == series.capacitance_uF_cm2.tolist() == [2.25] * 3
    assert "rows" in refusal(paste, ods(ods_row(shown_rounded.format(2), 10**9))).reason
    assert "columns" in refusal(paste, ods(ods_row(shown_rounded.format(10**9)))).reason


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.MPR", b"\0", "(.mpr), which is not read. Export it as text (.mpt) from EC-Lab"),
        ("renamed.txt", b"BIO-LOGIC MODULAR FILE", "EC-Lab"),
        (
            "a.pssession",
            '{"Measurements": [1, 2]}'.encode("utf-16"),
            "(.pssession), which is not read. Export it as CSV",
        ),
        ("figure", b"%PDF-1.4\n1 0 obj", "WebPlotDigitizer"),
    ],
)
def test_a_format_that_is_not_read_is_named(refusal, name, content, words):
    assert words in refusal(read, [(name, content)]).reason


def test_a_large_file_of_junk_is_refused_from_a_sample(paste, refusal, monkeypatch):
    letters = np.random.default_rng(0).choice(list(b"0123456789,.-e ;x\n"), 2_000_000).astype(np.uint8).tobytes()
    monkeypatch.delattr("ocpcore.measurements.tables.finding._numeric_lines")  # the pass over every line
    assert "no table" in refusal(paste, letters).reason


def test_a_large_table_with_text_and_gaps_is_no_junk(paste):
    rows = "".join(
        f"a long name of sample {n % 3},{n},{'' if n % 5 == 0 else 2.5},{'ok' * (n % 2)}\n" for n in range(20_000)
    )
    assert sum(len(one.voltage_V) for one in paste("series,U (mV),C (F/m2),note\n" + rows).series) == 16_000
