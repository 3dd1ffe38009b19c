"""Impedance exports: synthetic files in each layout, and real ones where they are at hand."""

import numpy as np
import pytest

from ocpcore.measurements.reader import read
from tests.support.paths import SAMPLES

needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the real files are not distributed")
SWEEP = np.linspace(-1.5, 1.5, 7)
AT_1_KHZ = {"frequency_hz": 1000, "area_cm2": 0.5}


def assert_true_curve(reading, voltages):
    (series,) = reading.series
    np.testing.assert_allclose(series.voltage_V, voltages)
    np.testing.assert_allclose(series.capacitance_uF_cm2, 20 + 2.5 * series.voltage_V, rtol=1e-6)


@pytest.mark.parametrize("resaved", [False, True], ids=["as written", "decimal commas"])
@pytest.mark.parametrize(
    ("file", "instrument", "voltages"),
    [
        ("biologic.mpt", "BioLogic", SWEEP),
        ("gamry.DTA", "Gamry", [0.5]),  # Measured; the setting of 0.2 V is against open circuit.
        ("chi.txt", "CH Instruments", [-0.5]),
        ("chi_sweep.txt", "CH Instruments", SWEEP),
        ("zplot.z", "ZPlot", [0]),
        ("parstat.txt", "Parstat", [1.5]),
    ],
)
def test_each_layout(synthetic, file, instrument, voltages, resaved):
    content = (synthetic / file).read_bytes()
    if resaved:
        content = content.replace(b",", b";").replace(b".", b",")
    reading = read([(file, content)], **AT_1_KHZ)
    assert_true_curve(reading, voltages)
    assert any(instrument in note for note in reading.notes)


def test_autolab_saved_again_by_a_spreadsheet(synthetic, paste):
    lines = (synthetic / "autolab.txt").read_text().replace('"', "").splitlines()
    padded = "\n".join(line + "," * (8 - line.count(",")) for line in lines)
    assert_true_curve(paste(padded, bias_v=1, **AT_1_KHZ), [1])


def test_files_of_one_bias_make_one_curve(synthetic, refusal):
    files = [synthetic / name for name in ("gamry.DTA", "autolab.txt", "chi.txt", "parstat.txt")]
    question = refusal(read, files, **AT_1_KHZ)
    assert (question.option, question.reason[:11]) == ("bias_v", "autolab.txt")
    assert_true_curve(read(files, bias_v=",1,,", **AT_1_KHZ), [-0.5, 0.5, 1, 1.5])


@pytest.mark.parametrize("file", ["biologic.mpt", "gamry.DTA", "zplot.z"])
def test_a_stated_area_is_used_with_a_warning_and_can_be_overridden(synthetic, file):
    stated, given = (read(synthetic / file, frequency_hz=1000, area_cm2=area) for area in (None, 0.25))
    assert stated.stated_area_cm2 == given.stated_area_cm2 == 0.5
    assert "default" in stated.warnings[0]
    assert "default" not in " ".join(given.warnings)
    np.testing.assert_allclose(given.series[0].capacitance_uF_cm2, 2 * stated.series[0].capacitance_uF_cm2)


def test_the_frequency_is_asked_for_and_must_be_near_a_measured_one(synthetic, refusal):
    file = synthetic / "biologic.mpt"
    assert refusal(read, file).choices == ("100", "1000")
    assert refusal(read, file, frequency_hz=300).option == "frequency_hz"
    reading = read(file, frequency_hz="0.9 kHz")
    assert_true_curve(reading, SWEEP)
    assert reading.frequencies_hz == (100, 1000)
    assert any("frequency is 1000 Hz" in note for note in reading.notes)
    assert reading.left_out_count == 7
    assert "0 Hz" in reading.left_out[0].reason


def test_inductive_points_are_left_out(synthetic, paste, refusal):
    reading = paste("E (V);f (kHz);-Z'' (kΩ·cm²)\n0;1;0.001\n1;1;-0.001\n2;1;0")
    assert reading.series[0].capacitance_uF_cm2 == pytest.approx([1e3 / (2 * np.pi)])
    assert ["inductive" in row.reason for row in reading.left_out] == [True, True]
    assert "inductive" in refusal(read, synthetic / "chi.txt", frequency_hz=1e5, area_cm2=1).reason


def test_a_meter_s_capacitances_are_taken_at_one_frequency(paste):
    text = "Bias (V),Frequency (Hz),Cs (uF)\n0,10,99\n0,1000,10\n1,10,99\n1,1000,11.25"
    assert_true_curve(paste(text, **AT_1_KHZ), [0, 1])


@needs_samples
def test_real_mercury_capacitance_and_charge_agree():
    files = [SAMPLES / f"mercury_ionic_liquid_{kind}.csv" for kind in ("capacitance", "charge")]
    measured, derived = read(files).series
    np.testing.assert_allclose(measured.voltage_V, np.linspace(-1.6, 0.9, 26), atol=1e-12)
    assert measured.capacitance_uF_cm2[16] == pytest.approx(14.58, abs=0.005)
    np.testing.assert_allclose(derived.capacitance_uF_cm2, measured.capacitance_uF_cm2, atol=0.65)


@needs_samples
def test_real_bias_sweep():
    reading = read(SAMPLES / "biologic_bias_sweep.mpt", frequency_hz=967, area_cm2=1)
    (series,) = reading.series
    assert (len(series.voltage_V), len(reading.frequencies_hz), reading.stated_area_cm2) == (41, 6, 0.001)
    np.testing.assert_allclose(series.voltage_V[[0, -1]], [-0.4, 0.6], atol=5e-4)
    np.testing.assert_allclose(series.capacitance_uF_cm2[[0, -1]], [7.697, 1.973], atol=5e-4)


@needs_samples
@pytest.mark.parametrize(
    ("file", "frequency", "imaginary", "voltage"),
    [
        ("gamry_one_bias.DTA", 200015.6, -1367.239, -0.34133),
        ("chi_one_bias.txt", 10010, -8.357, 0),
        ("zplot_one_bias.z", 30000, -152.76, 0),
        ("parstat_one_bias.txt", 100, -0.00331776, 3.50029),
    ],
)
def test_real_spectra(file, frequency, imaginary, voltage):
    (series,) = read(SAMPLES / file, frequency_hz=frequency, area_cm2=1).series
    assert series.voltage_V == pytest.approx([voltage], abs=1e-5)
    assert series.capacitance_uF_cm2 == pytest.approx([-1e6 / (2 * np.pi * frequency * imaginary)], rel=1e-5)


@needs_samples
def test_real_files_that_cannot_be_read_as_they_are(refusal):
    assert refusal(read, SAMPLES / "no_units.csv").option == "voltage_unit"
    assert refusal(read, SAMPLES / "autolab_one_bias.txt", **AT_1_KHZ).option == "bias_v"
    assert "Export it as text" in refusal(read, SAMPLES / "zahner_binary.ism").reason
