"""Tables as people save them give the same curve as a clean one, or a question."""

import numpy as np
import pytest

from ocpcore.measurements.reader import read
from ocpcore.measurements.series import Question

HEADER = "Voltage (V),Capacitance (µF/cm²)\n"
ROWS = "-0.5,18.75\n0,20\n0.5,21.25\n"
CLEAN = HEADER + ROWS
UNITS = {"voltage_unit": "V", "capacitance_unit": "uF/cm2"}
POINTS = [(-0.5, 18.75), (0, 20), (0.5, 21.25)]


def assert_curve(series, points=POINTS):
    np.testing.assert_allclose(np.column_stack([series.voltage_V, series.capacitance_uF_cm2]), points)


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850")},
    **{name: CLEAN.replace("µ", "μ").replace("²", "2").encode(name) for name in ("cp1253", "cp932", "gbk")},
    "encoded twice": CLEAN.encode().decode("cp1252"),
    "stray byte": b"\xff\n" + CLEAN.encode(),
    "old Mac": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "spaces": CLEAN.replace(",", " "),
    "spaces and decimal commas": CLEAN.replace(",", "  ").replace(".", ","),
    "spaced units": "E / V C / µF cm-2\n" + ROWS.replace(",", " "),
    "quoted decimal commas": HEADER + '"−0,5","18,75"\n"0","20"\n"0,5","21,25"',
    "quoted rows": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "line break in a heading": '"Voltage\n(V)","Capacitance\n(µF/cm²)"\n' + ROWS,
    "capitals": CLEAN.upper(),
    "markdown": "| U (V) | C (uF/cm2) |\n|---|---|\n| -0.5 | 18.75 |\n| 0 | 20 |\n| .5 | 21.25 |",
    "commented header": "# U_V C_uF_cm2\n" + ROWS.replace(",", " "),
    "titles and notes": f"Capacitance, voltage\nRun,3\n\n{CLEAN},,\nMean,20\nMeasured at 300 K\n",
    "units row": "Voltage,Capacitance\nV,µF/cm²\n" + ROWS,
    "units alone": "V,µF/cm²\n" + ROWS,
    "units in a comment": "# Units: capacitance (µF/cm²), potential (V)\nU,C\n" + ROWS,
    "units below": f"U,C\n{ROWS}Voltage in V and capacitance in µF/cm²",
    "units in cells": "U,C\n-500 mV,18.75 µF/cm²\n0 V,0.2 F/m²\n0.5 V,21.25 µF/cm²",
    "order and extras": "n,error (uF/cm2),C (F/m2),T (C),E (mV)\n1,1,.2125,9,500\n2,1,.2,9,0\n3,1,.1875,9,-500",
    "raw and for unit area": "U (V),C (nF),C (uF/cm2)\n-0.5,1,18.75\n0,2,20\n0.5,3,21.25",
    "another table below": CLEAN + "\nTime (s),Current (A)\n1,2\n3,4\n",
    "our own export": "# area_ratio = 1, temperature = 600 K\n"
    "voltage_V,capacitance_uF_cm2,capacitance_over_helmholtz,valid,error_uF_cm2\n"
    + ROWS.replace("\n", ",1.5,True,0.1\n"),
}


@pytest.mark.parametrize("form", SAVED)
def test_every_form_gives_the_same_curve(paste, form):
    (series,) = paste(SAVED[form]).series
    assert_curve(series)


@pytest.mark.parametrize(
    ("heading", "volts"),
    [
        ("U_V", 1), ("Voltage U V", 1), ("E/mV", 1e-3), ("BIAS [MV]", 1e-3), ("E vs Ag/AgCl (mV)", 1e-3),
        ("E (V vs. SCE)", 1), ("E/V vs RHE", 1), ("DC voltage in millivolts", 1e-3), ("Spannung / kV", 1e3),
    ],
)  # fmt: skip
def test_voltage_headings(paste, heading, volts):
    assert_curve(paste(f"{heading},C (uF/cm2)\n2,3").series[0], [(2 * volts, 3)])


@pytest.mark.parametrize(
    ("heading", "factor"),
    [
        ("C / µF cm⁻²", 1), ("C_uF_per_cm2", 1), ("Cdl [F/m^2]", 100), ("C (mF·cm−2)", 1e3),
        ("C (nF/mm²)", 0.1), ("C (10⁻⁶ F/cm²)", 1), ("Capacitance U F Cm2", 1), ("Cs/nF", 2e-3),
        ("Cp (pF)", 2e-6), ("C (F)", 2e6), ("C at 1 kHz (microfarads per square cm)", 1),
        ("AC capacitance (uF/cm2)", 1), ("T = 300 K (uF/cm2)", 1), ("dQ/dV (μF/cm2)", 1),
    ],
)  # fmt: skip
def test_capacitance_headings(paste, heading, factor):
    assert_curve(paste(f"U (V),{heading}\n2,3", area_cm2=0.5).series[0], [(2, 3 * factor)])


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("Voltage,Cdl\n" + ROWS, "voltage_unit"),
        ("V,C\n" + ROWS, "voltage_unit"),
        (ROWS, "voltage_unit"),
        ("U M V,C (uF/cm2)\n" + ROWS, "voltage_unit"),
        ("# Potential step (mV): 5\nU,C (uF/cm2)\n" + ROWS, "voltage_unit"),
        *(
            (f"U (V),{heading}\n{ROWS}", "capacitance_unit")
            for heading in ("C", "C (F/g)", "C (?F/cm2)", "C N F", "C × 10⁶ (F/cm²)", "C (F/cm3)")
        ),
        ("U (V),C (nF)\n" + ROWS, "area_cm2"),
        ("U (V),Current (A)\n" + ROWS, "scan_rate_v_s"),
        ("U (V),1/C^2 (F^-2)\n" + ROWS, "value_column"),
        ("1,2,3\n4,5,6", "value_column"),
        ("U (V),E (V),C (uF/cm2)\n1,2,3", "voltage_column"),
        ("U (mV);C (uF/cm2)\n-1,500;20\n1,500;21", "decimal_mark"),
        ("U (mV);C (uF/cm2)\n-1.500;20,5\n1.500;21,5", "decimal_mark"),
    ],
)
def test_ambiguity_is_a_question(paste, refusal, text, option):
    error = refusal(paste, text)
    assert isinstance(error, Question)
    assert error.option == option


def test_answers_settle_the_questions(paste):
    assert_curve(paste(ROWS, **UNITS).series[0])
    assert_curve(paste("a,b,c\n7,3,2", voltage_column="C", value_column=2, **UNITS).series[0], [(2, 3)])
    doubtful = "U (V);C (uF/cm2)\n1,500;20"
    assert_curve(paste(doubtful, decimal_mark="comma").series[0], [(1.5, 20)])
    assert_curve(paste(doubtful, decimal_mark="point").series[0], [(1500, 20)])
    assert_curve(paste("U (V),C (nF)\n1,500", area_cm2="0,25").series[0], [(1, 2)])


def test_a_comment_does_not_set_the_order_of_the_columns(paste):
    text = "# capacitance (uF/cm2), voltage (V)\nfirst,second\n" + ROWS
    assert_curve(paste(text).series[0])


def test_a_unit_option_may_not_contradict_the_file_unless_another_needs_it(paste, refusal):
    assert refusal(paste, CLEAN, voltage_unit="mV").option == "voltage_unit"
    files = [("a", CLEAN.encode()), ("b", b"U,C (uF/cm2)\n-500,18.75\n0,20\n500,21.25")]
    for series in read(files, voltage_unit="mV").series:
        assert_curve(series)


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("area_cm2", "0"), ("area_cm2", "nan"), ("area_cm2", "1,000"), ("frequency_hz", "1 V"),
        ("voltage_unit", "nF"), ("bias_v", "1,2"), ("decimal_mark", "dash"), ("value_column", "9"),
    ],
)  # fmt: skip
def test_bad_options_are_named(paste, refusal, option, value):
    assert refusal(paste, CLEAN, **{option: value}).option == option


def test_rows_left_out_are_listed_with_their_lines(paste):
    reading = paste(f"{HEADER}n/a,1\n\n{ROWS}1,\n1,inf\n1,5,22\n#2,3\n")
    assert_curve(reading.series[0])
    assert [row.line for row in reading.left_out] == [2, 7, 8, 9, 10]
    assert "'n/a'" in reading.left_out[0].reason
    assert reading.left_out[3].text == "1,5,22"


def test_the_count_of_rows_left_out_is_whole(paste):
    reading = paste(CLEAN + "1,x\n" * 1000)
    assert len(reading.left_out) < reading.left_out_count == 1000


def test_webplotdigitizer_series_of_unlike_length(synthetic):
    reading = read(synthetic / "digitizer_two.csv", **UNITS)
    assert [(each.name, len(each.voltage_V)) for each in reading.series] == [("first", 7), ("second", 4)]
    np.testing.assert_allclose(reading.series[1].capacitance_uF_cm2, [32.5, 35, 37.5, 40])
    assert reading.left_out_count == 0


@pytest.mark.parametrize(
    "text",
    [
        "series,voltage_V,capacitance_uF_cm2\na 1,1,2\nb,1,4\na\u00a01,2,3\nb\0,2,5\nTotal,6,14",
        "sample,U (V),C (uF/cm2)\na 1,1,2\n,2,3\nb,1,4\n,2,5",
        "a 1,,b,\nU (V),C (uF/cm2),U (mV),C (uF/cm2)\n1,2,1000,4\n2,3,2000,5",
        "U,a 1,b\nV,uF/cm2,uF/cm2\n1,2,4\n2,3,5",
        "a 1\nU (V),C (uF/cm2)\n1,2\n2,3\nb\nC (F/m2),U (V)\n0.04,1\n0.05,2",
    ],
    ids=["long", "named once", "side by side", "shared voltage", "stacked"],
)
def test_layouts_of_several_series(paste, text):
    first, second = paste(text).series
    assert (first.name, second.name) == ("a 1", "b")
    assert_curve(first, [(1, 2), (2, 3)])
    assert_curve(second, [(1, 4), (2, 5)])


def test_an_unreadable_name_is_pointed_out(paste):
    reading = paste("series,U (V),C (µF/cm²)\nα,1,2\n".encode() + b"\xff,2,3")
    assert [series.name for series in reading.series] == ["α", "\ufffd"]
    assert "unreadable" in reading.warnings[0]


def test_charge_is_differentiated_on_an_uneven_grid(paste):
    rows = "".join(f"{voltage},{20 * voltage + voltage**2}\n" for voltage in (0, 0.1, 0.5, 0.6, 1))
    (series,) = paste(rows, voltage_unit="V", charge_unit="uC", area_cm2=2).series
    np.testing.assert_allclose(series.capacitance_uF_cm2[1:-1], 10 + series.voltage_V[1:-1])


def test_the_branches_of_a_charge_loop_are_not_mixed(paste):
    (series,) = paste("U (V),Q (uC/cm2)\n0,0\n1,20\n2,40\n1.9,45\n0.9,25\n0.1,9").series
    np.testing.assert_allclose(series.capacitance_uF_cm2, [20] * 6)
