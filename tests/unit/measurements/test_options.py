"""Answers about a file, as people type them."""

import pytest

from ocpcore.measurements.fitting.request import parse_range
from ocpcore.measurements.options import parse_options


@pytest.mark.parametrize(
    ("option", "typed", "values"),
    [
        ("temperature_k", "140, 150, 160 °C", [413.15, 423.15, 433.15]),
        ("temperature_k", "140 150 160 c", [413.15, 423.15, 433.15]),
        ("temperature_k", "-20,5; ; 1e2℃", [252.65, None, 373.15]),
        ("temperature_k", "300 K, 150, 160ºC", [300, 423.15, 433.15]),
        ("temperature_k", "100C,300,350", [373.15, 300, 350]),
        ("temperature_k", "3e2,4E2,5e2", [300, 400, 500]),
        ("bias_v", "−100, 0, 250 mV", [-0.1, 0, 0.25]),
        ("bias_v", "1 V 2 3 mV", [1, 0.002, 0.003]),
    ],
)
def test_a_unit_serves_the_bare_numbers_before_it(option, typed, values):
    assert [getattr(one, option) for one in parse_options({option: typed}, 3)] == pytest.approx(values)


@pytest.mark.parametrize(
    ("option", "value", "spellings"),
    [
        ("area_cm2", 0.503, ["0.503 cm2", "0,503cm²", "0.503 CM^2", "50.3 mm2", "5.03e-5 m²", "5.03×10⁷ µm²"]),
        ("thickness_mm", 0.5, ["0.5 mm", "500 µm", "500um", "0,05 cm"]),
        ("scan_rate_v_s", 0.05, ["0.05 V/s", "50 mV/s", "50 mV s-1"]),
        ("frequency_hz", 2000, ["2 kHz", "0.002 MHz", "2e3Hz", "2 kilohertz"]),
        ("bias_v", -0.2, ["-200 mV", "(0.2)", "-0.2 volts"]),
    ],
)
def test_every_number_may_have_its_unit(option, value, spellings):
    for typed in spellings:
        assert getattr(parse_options({option: typed}, 1)[0], option) == pytest.approx(value), typed


@pytest.mark.parametrize(
    ("option", "typed"),
    [("area_cm2", "5 cm"), ("area_cm2", "0 mm2"), ("thickness_mm", "1 cm2"), ("temperature_k", "70 F")],
)
def test_a_refusal_quotes_what_was_typed(refusal, option, typed):
    error = refusal(parse_options, {option: typed}, 1)
    assert error.option == option and repr(typed) in error.reason


@pytest.mark.parametrize(
    "typed",
    [
        "-0.5 to -0.2",
        "From −0,5 to −0,2 V",
        "-500 to -200 mV",
        "-.5..-.2",
        "-0,5; -0,2",
        "-0.5 -0.2",
        "-0.5 – -0.2",
    ],
)
def test_a_range_is_understood_as_people_write_it(typed):
    assert parse_range(typed) == pytest.approx((-0.5, -0.2))


def test_a_range_may_have_a_dash_or_an_open_end_but_no_third_number(refusal):
    assert parse_range("2e-1-0.5") == parse_range("0.2 V–0.5 V") == (0.2, 0.5)
    assert parse_range("to 0.5") == parse_range(",0.5") == (-float("inf"), 0.5)
    for typed in "0 to 1 to 2", "0 1 2", "-0.5", "0 to 5 Hz":
        assert refusal(parse_range, typed).option == "range"
