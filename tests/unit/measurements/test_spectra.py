"""Whole spectra: their warnings, the circuit fit, and series over temperature."""

import numpy as np
import pytest

from ocpcore import read
from ocpcore.measurements.over_temperature import zero_bias_cut

HERTZ = np.geomspace(1e6, 0.01, 41)
S = 2j * np.pi * HERTZ
HEADER = "f (Hz),Zreal (ohm cm2),Zimag (ohm cm2)"


def cell(microfarads, exponent, series=20.0, arcs=()):
    """Z of a cell whose electrode has this effective capacitance: Q = C^α / R^(1−α), after Brug."""
    resistance = series + sum(ohms for ohms, _, _ in arcs)
    q = (1e-6 * microfarads) ** exponent / resistance ** (1 - exponent)
    bulk = sum(1 / (1 / ohms + farads * S**power) for ohms, farads, power in arcs)
    return series + bulk + 1 / (q * S**exponent)


@pytest.fixture
def spectrum(table):
    return lambda z, hertz=HERTZ: table(HEADER, hertz, z.real, z.imag)


def test_one_frequency_is_warned_of_only_where_it_misleads(paste, spectrum):
    def warnings(z, hertz):
        return " ".join(paste(spectrum(z), bias_v=0, frequency_hz=hertz).warnings)

    assert not warnings(cell(20, 1), 1)
    assert "phase is −22°" in warnings(cell(20, 1), 1e3) and "plateau" not in warnings(cell(20, 1), 1e3)
    # C goes as f^(α−1), so it falls by 1 − 10^−0.15 in a decade.
    assert "changes by 29%" in warnings(cell(20, 0.85), 1) and "phase" not in warnings(cell(20, 0.85), 1)


@pytest.mark.parametrize(
    ("exponent", "series", "arcs"),
    [
        (1, 50, ()),
        (0.9, 5, ()),
        (0.85, 10, [(3e3, 1e-9, 0.9)]),
        (0.7, 0, [(2e4, 1e-10, 0.95), (5e4, 1e-8, 0.85)]),
    ],
)
def test_the_circuit_finds_its_arcs_and_brug_s_capacitance(paste, spectrum, exponent, series, arcs):
    noise = 1 + 0.003 * np.random.default_rng(1).normal(size=(41, 2)) @ [1, 1j]
    reading = paste(spectrum(cell(20, exponent, series, arcs) * noise), bias_v=0, extract="circuit")
    (found,), circuit = reading.series, reading.spectra[0].circuit
    assert abs(found.capacitance_uF_cm2[0] - 20) < 3.5 * found.error_uF_cm2[0] < 1
    assert found.exponent == pytest.approx([exponent], abs=0.005)
    assert len(circuit.arcs) == len(arcs) and circuit.rms == pytest.approx(0.003 * 2**0.5, rel=0.25)
    assert ("exponent is too low" in " ".join(reading.warnings)) == (exponent < 0.8)


def test_the_error_of_brug_s_capacitance_is_its_scatter(paste, spectrum):
    z, noises = cell(20, 0.8, 10, [(3e3, 1e-9, 0.9)]), np.random.default_rng(2).normal(size=(30, 41, 2)) @ [1, 1j]
    found = [paste(spectrum(z * (1 + 0.01 * noise)), bias_v=0, extract="circuit").series[0] for noise in noises]
    scores = [(one.capacitance_uF_cm2[0] - 20) / one.error_uF_cm2[0] for one in found]
    assert 0.65 < np.sqrt(np.mean(np.square(scores))) < 1.35  # 1, within 2.7 standard errors


def test_what_gives_no_circuit_is_refused_by_cause(paste, spectrum, refusal, layouts):
    leaky = 10 + 1 / (1e-3 + 1e-6 * S)
    assert "no blocking electrode" in refusal(paste, spectrum(leaky), bias_v=0, extract="circuit").reason
    assert "needs a spectrum" in refusal(read, layouts / "lcr_reactance.csv", area_cm2=1, extract="circuit").reason
    assert refusal(paste, spectrum(leaky), extract="best").option == "extract"


@pytest.mark.parametrize("order", ["frequency swept", "bias swept", "shuffled"])
def test_a_file_of_many_spectra_gives_a_curve_for_each_temperature(paste, table, order):
    kelvin, volts, hertz = (
        each.ravel() for each in np.meshgrid([300, 350], [-0.1, 0, 0.1], HERTZ[15::5], indexing="ij")
    )
    z = 30 + 1e6 / (2j * np.pi * hertz * (kelvin / 10 + 10 * volts))
    generator = np.random.default_rng(0)
    rows = {"frequency swept": np.arange(36), "bias swept": np.lexsort((volts, -hertz, kelvin))}
    jittered = kelvin + generator.normal(0, 0.1, 36), volts + generator.normal(0, 1e-4, 36)
    columns = np.array([*jittered, hertz, z.real, z.imag])[:, rows.get(order, generator.permutation(36))]
    for options in {"extract": "circuit"}, {"frequency_hz": 10}:
        cold, hot = paste(table(f"T (K),Bias (V),{HEADER}", *columns), **options).series
        np.testing.assert_allclose(
            [cold.capacitance_uF_cm2, hot.capacitance_uF_cm2], [[29, 30, 31], [34, 35, 36]], 1e-4
        )
        np.testing.assert_allclose([cold.temperature_K, hot.temperature_K], [[300] * 3, [350] * 3], atol=0.3)
    cut = zero_bias_cut([hot, cold])
    assert cut.over_temperature and cut.capacitance_uF_cm2 == pytest.approx([30, 35])


def test_files_at_one_bias_make_a_series_over_temperature(spectrum):
    files = [(f"{c}.csv", spectrum(cell(c, 1)).encode()) for c in (30, 10, 20)]
    (series,) = read(files, bias_v="0", temperature_k="100C,300,350 K", frequency_hz=1).series
    assert series.over_temperature and series.temperature_K.tolist() == [300, 350, 373.15]
    assert series.capacitance_uF_cm2 == pytest.approx([10, 20, 30])
    assert "same bias" in read(files, bias_v=0, frequency_hz=1).warnings[0]
    (curve,) = read(files, bias_v=[0, 1, 2], temperature_k=300, frequency_hz=1).series
    assert not curve.over_temperature and curve.temperature_K.tolist() == [300] * 3


@pytest.mark.parametrize(("heading", "zero"), [("T (K)", 0), ("Temp/°C", 273.15), ("T (C)", 273.15), ("T_K", 0)])
def test_a_table_of_capacitance_against_temperature(paste, table, heading, zero):
    reading = paste(table(f"{heading},C (uF/cm2)", np.arange(100, 110, 0.5), 20))
    assert reading.series[0].temperature_K == pytest.approx(zero + np.arange(100, 110, 0.5))
    assert "zero bias" in reading.warnings[0]


def test_a_drifting_thermometer_does_not_split_a_curve_and_small_steps_do(paste, table):
    volts = np.linspace(0, 1, 5)
    assert len(paste(table("U (V),C (uF/cm2),T (K)", volts, 20, [298, 299.1, 298.4, 300, 301])).series) == 1
    assert len(paste(table("U (V),C (uF/cm2),T (K)", np.tile(volts, 2), 20, np.repeat([298, 299], 5))).series) == 2
    unitless = paste(table("U (V),C (uF/cm2),Temp", np.tile(volts, 2), 20, np.repeat([25, 50], 5)))
    assert [one.temperature_K for one in unitless.series] == [None, None] and "No unit" in unitless.warnings[0]


def test_the_solid_electrolyte_gives_its_authors_values(samples):
    files = sorted((samples / "solid_electrolyte").glob("s0*.txt"))
    reading = read(files, extract="circuit", area_cm2=0.503, bias_v=0, temperature_k=np.arange(413.15, 474, 10))
    (series,) = reading.series
    np.testing.assert_allclose(series.capacitance_uF_cm2, [6.9, 7.7, 8.7, 10.0, 11.5, 13.3, 17.3], rtol=0.1)
    assert (series.exponent > 0.535).all() and (series.exponent < 0.595).all()
    assert sum("too low" in warning for warning in reading.warnings) == 7
