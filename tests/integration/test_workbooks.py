"""Workbooks, each of which is read in a child process."""

import datetime
import io
import struct
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText

from ocpcore.measurements import sizes
from ocpcore.measurements.isolation import parent
from ocpcore.measurements.reader import read
from ocpcore.measurements.tables.formats import sheets_of
from ocpdash.cli import main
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


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
def test_every_kind_of_cell_is_what_openpyxl_reads(epoch):
    book = openpyxl.Workbook()
    book.epoch, times = epoch, [datetime.datetime(2020, 5, 6, 7), datetime.time(1, 2), datetime.timedelta(2.5)]
    book.active.append([-3, 1e-17, None, True, "#N/A", "=A1", "é <&>", CellRichText(["two", "runs"]), *times])
    for row in range(3, 3000, 2):  # several blocks of XML, and several parts of the answer
        book.active.cell(row, 1 + row % 30, row / 7)
    book.create_sheet("hidden").sheet_state = "hidden"
    book["hidden"].append([1, 2])
    book.save(stream := io.BytesIO())
    rows = openpyxl.load_workbook(stream, data_only=True).active.values
    texts = ("\t".join("" if cell is None else str(cell) for cell in row).rstrip() for row in rows)
    (sheet,) = sheets_of("a", stream.getvalue())
    assert [(n, text.rstrip()) for n, text in sheet.lines] == [(n, text) for n, text in enumerate(texts, 1) if text]


def after_the_data(xml):
    return tampered(b"</sheetData>", xml + b"</sheetData>")


HOSTILE = {
    "zip bomb": (lambda: after_the_data(b" " * sizes.MAX_BYTES), "Unpacked"),
    "sparse": (lambda: after_the_data(b'<row><c r="XFD9"/></row>' * 300), "cells"),
    "cut short": (lambda: workbook(data=TABLE)[:900], "damaged"),
    "old workbook": (lambda: b"\xd0\xcf\x11\xe0" + bytes(100), "xlsx or CSV"),
}


@pytest.mark.parametrize("case", HOSTILE)
def test_refusals_name_the_cause(paste, refusal, case):
    content, cause = HOSTILE[case]
    assert cause in refusal(paste, content()).reason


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


def looping_xls():
    """The chain of the workbook's short sectors leads back to its start."""
    end, free = -2, -1

    def entry(name, kind, child, start, size):
        spelled = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBBiii36xii4x", spelled, len(spelled), kind, 1, free, free, child, start, size)

    header = struct.pack(
        "<8s16x5H10x8i", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, 2, 1, end, 0
    )
    sectors = (
        header + struct.pack("<i", 0),
        struct.pack("<4i", -3, end, end, end),
        (entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, free, 0, 128)).ljust(512, b"\0"),
        struct.pack("<2i", 1, 0),
        bytes(512),
    )
    return b"".join(sector.ljust(512, b"\xff") for sector in sectors)


def swelling_xlsx():
    """A cell of 300 MB from entities, in a sheet that is not called .xml. The spaces satisfy expat's own guard."""
    entities = b'<!DOCTYPE w [<!ENTITY a "' + b"x" * 100_000 + b'">]>' + b" " * 4_000_000
    content = after_the_data(b'<row><c t="str"><v>' + b"&a;" * 3000 + b"</v></c></row>")
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream := io.BytesIO(), "w") as target:
        for name in source.namelist():
            data = source.read(name).replace(b"sheet1.xml", b"sheet1.dat")
            target.writestr(name.replace("sheet1.xml", "sheet1.dat"), entities + data if name == SHEET else data)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "seconds", "cap"), [(looping_xls, 0.4, "too long"), (swelling_xlsx, 4, "80 MB of memory")]
)
def test_a_workbook_that_loops_or_swells_is_refused_by_name(make, seconds, cap, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("OCP_MAX_READ_SECONDS", str(seconds))
    monkeypatch.setattr(parent, "MAX_MEMORY", 80_000_000 if "MB" in cap else parent.MAX_MEMORY)
    (tmp_path / "bad").write_bytes(make())
    (tmp_path / "good.csv").write_text("U (V),C (uF/cm2)\n1,2.5\n2,3")
    with pytest.raises(SystemExit, match="2"):
        main(["read", str(tmp_path / "bad"), str(tmp_path / "good.csv")])
    printed = capsys.readouterr()
    assert "Error: bad: Reading it takes" in printed.err and cap in printed.err
    assert "good,1,2.5" in printed.out
