"""The limits on the size of any file, and the kinds that are not read."""

import numpy as np
import pytest

from ocpcore.measurements import sizes
from ocpcore.measurements.reader import read
from ocpcore.measurements.tables.worksheets import from_text

HOSTILE = {
    "large": (lambda: b"1,2\n" * (sizes.MAX_BYTES // 4 + 1), "20 MB"),
    "many rows": (lambda: b"1,2\n" * 300_000, "200,000 rows"),
    "many empty lines": (lambda: b"\n" * 2_000_000, "200,000 rows"),
    "long line": (lambda: b'1,"(' * 100_000, "characters in a line"),
    "many columns": (lambda: b"1," * 5000, "columns"),
    "many series": (lambda: b"series,U_V,C_F_m2\n" + b"".join(b"s%d,1,2\n" % n for n in range(600)), "series"),
    "binary": (lambda: bytes(range(256)), "Export it as text"),
    "empty": (lambda: b"", "empty"),
}


@pytest.mark.parametrize("case", HOSTILE)
def test_refusals_name_the_cause(paste, refusal, case):
    content, cause = HOSTILE[case]
    assert cause in refusal(paste, content()).reason


@pytest.mark.parametrize("answer", [b"1 no sheet", b"0 a\nx 1", b"0 a\n1 ", b"0 a\n1 \xff", b"0 a\n1 a\rb"])
def test_what_a_workbook_s_parser_sends_back_is_checked(refusal, answer):
    assert "damaged" in refusal(from_text, answer).reason


def test_the_row_limit_counts_data_rows_exactly(paste, refusal):
    full = "Title\nU (V),C (uF/cm2)\n" + "1,2\n" * sizes.MAX_ROWS
    assert len(paste(full).series[0].voltage_V) == sizes.MAX_ROWS
    assert "200,000 rows" in refusal(paste, full + "1,2").reason


def test_a_path_that_is_no_file(tmp_path, refusal):
    for path in (tmp_path, tmp_path / "absent.csv"):
        assert "cannot be opened" in refusal(read, path).reason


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
