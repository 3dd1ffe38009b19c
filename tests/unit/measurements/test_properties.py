"""Generated tables read back exactly, and damaged files never do worse than a refusal."""

import csv
import io
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ocpcore.errors import InputError
from ocpcore.measurements.export import original_text, spreadsheet_text
from ocpcore.measurements.tables.headings import parse_heading
from ocpcore.measurements.tables.numerals import parse_numeral

NUMBERS = st.floats(-1e6, 1e6)
SPLINTERS = [
    b'"', b",", b";", b"\t", b" ", b"\n", b"\r", b"#", b"(", b"-", b"0", b"\0", b"\xff", b"e308", b"e-320",
    b"nan", b" mV", b"\nU (V),Q (C/m2)\n", b"\nX,Y\n", b"\nV,nF\n", b"\nseries,",
]  # fmt: skip


@given(
    points=st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=12),
    separator=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
    minus=st.sampled_from("-−"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    order=st.permutations(range(3)),
    title=st.booleans(),
)
def test_any_dialect_reads_back(paste, points, separator, mark, minus, line_end, encoding, quoting, order, title):
    rows = [("Voltage (V)", "C (µF/cm²)", "Remark")]
    for point in points:
        rows.append((*(f"{x:.17e}".replace(".", mark).replace("-", minus) for x in point), "as is"))
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting)
    writer.writerows([["A title"]] * title + [[row[column] for column in order] for row in rows])
    (series,) = paste(text.getvalue().encode(encoding)).series
    assert list(zip(series.voltage_V, series.capacitance_uF_cm2, strict=True)) == sorted(
        points, key=lambda point: point[0]
    )


@given(NUMBERS, st.sampled_from([",.", ".,", " ,", "\u202f,", "'."]))
def test_grouped_digits(value, marks):
    text = f"{value:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_numeral(text).value == round(value, 2)


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.5×10⁻³", 0.0015), ("1,5D+02", 150), ("(1.5)", -1.5), ("1.5-", -1.5), ("１２", 12), ("–.5", -0.5)],
)
def test_unusual_numerals(text, value):
    assert parse_numeral(text).value == value


@pytest.mark.parametrize("text", ["1_0", "1.2.3", "10²", "1 2", "12:30", "2020-01-02", "5%", "<5", "-1-"])
def test_what_is_no_numeral(text):
    assert parse_numeral(text) is None


@given(st.text(max_size=80) | st.text("CVFumc2^-/()[] _.,e10×", max_size=20))
def test_any_text_can_be_a_heading(text):
    heading = parse_heading(text)
    assert heading.text == text
    assert heading.unit is None or heading.unit.factor > 0


@given(st.text("=+-@＝;'\" \t\r\nab", max_size=8))
def test_exported_names_are_never_formulas(name):
    for cell in spreadsheet_text(name).split(";"):
        assert not cell.lstrip().startswith(tuple("=+-@＝"))


@given(st.text("=+-@;ab", max_size=8))
def test_exported_names_read_back(name):
    assert original_text(spreadsheet_text(name)) == name


def damaged(content, generator):
    for _ in range(generator.randint(1, 5)):
        start = generator.randrange(len(content) + 1)
        end = start + generator.choice([0, 0, 1, 5, 60])
        content = content[:start] + generator.choice([b"", *SPLINTERS]) + content[end:]
    return content


@pytest.mark.long
def test_damaged_files_give_a_sound_curve_or_a_refusal(synthetic, layouts, paste):
    generator = random.Random(1)
    originals = [path.read_bytes() for path in sorted([*synthetic.iterdir(), *layouts.iterdir()])]
    originals = [content[:1200] for content in originals]
    answers = {
        "voltage_unit": "V", "capacitance_unit": "uF", "charge_unit": "uC", "area_cm2": 1, "frequency_hz": 1000,
        "bias_v": 0, "voltage_column": 1, "value_column": 2, "decimal_mark": "comma",
        "thickness_mm": 1, "scan_rate_v_s": 0.1, "columns": "frequency,Zreal,Zimag", "extract": "frequency",
    }  # fmt: skip
    curves = 0
    for _ in range(1500):
        content, options = damaged(generator.choice(originals), generator), {}
        if generator.random() < 0.03:
            options["extract"] = "circuit"
        while True:
            try:
                reading = paste(content, **options)
            except InputError as error:
                if error.option is None or error.option in options:
                    break
                options[error.option] = answers[error.option]
                continue
            for series in reading.series:
                assert np.isfinite([series.voltage_V, series.capacitance_uF_cm2]).all()
                assert (series.voltage_V[1:] >= series.voltage_V[:-1]).all()
                curves += 1
            break
    assert curves > 700
