"""The synthetic files in instruments' layouts give their right answers, however they were saved again."""

import csv
import re

import numpy as np
import pytest

from ocpcore import read
from tests.support.paths import MEASUREMENTS

with (MEASUREMENTS / "layouts" / "expected.csv").open(encoding="utf-8") as stream:
    EXPECTED = list(csv.DictReader(stream))
FILES = {row["file"]: row["options"].split() for row in EXPECTED}


def decimal_commas(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";"))


def semicolons(text):
    return text.replace("\t", ";") if "\t" in text else text.replace(",", ";")


SAVED = {
    "as it is": lambda text: text.encode(),
    "decimal commas, Windows": lambda text: decimal_commas(text).encode("cp1252", "ignore"),
    "semicolons, UTF-16": lambda text: semicolons(text).encode("utf-16"),
    "Japanese, old Mac": lambda text: text.replace("\r\n", "\r").encode("cp932", "ignore"),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("file", FILES)
def test_the_right_points(layouts, file, saved):
    options = {flag[2:].replace("-", "_"): value for flag, value in zip(*[iter(FILES[file])] * 2, strict=True)}
    reading = read([(file, SAVED[saved]((layouts / file).read_bytes().decode("utf-8-sig")))], **options)
    found = np.hstack([[one.voltage_V, one.capacitance_uF_cm2] for one in reading.series]).T
    right = [(float(row["voltage_V"]), float(row["capacitance_uF_cm2"])) for row in EXPECTED if row["file"] == file]
    if file.startswith("voltammogram"):
        assert [one.name.rpartition(", ")[2] for one in reading.series] == ["rising", "falling"]
        assert len(found) == 80
        np.testing.assert_allclose(found[:, 1], right[0][1], rtol=1e-5)
    else:
        np.testing.assert_allclose(found, right, rtol=1e-5)
    if file.startswith("novocontrol"):
        assert reading.series[-1].temperature_K[0] == 573
        assert len(reading.series) == (2 if "two" in file else 1)


@pytest.mark.parametrize(
    ("file", "cause"),
    [("battery_totals", "battery cycler"), ("heading_missing", "heading is missing"), ("zeroed_bias", "all zeros")],
)
def test_doubtful_files_are_refused_by_cause(layouts, refusal, file, cause):
    assert cause in refusal(read, layouts / f"doubtful_{file}.mpt", frequency_hz=100).reason


def test_the_bias_that_moved_can_be_chosen(layouts):
    (series,) = read(layouts / "doubtful_zeroed_bias.mpt", voltage_column="Ewe-Ece/V").series
    np.testing.assert_allclose(series.voltage_V, [0.6, 0.8, 1, 1.2, 1.4])


def test_a_thermometer_that_is_not_there_gives_no_temperature(layouts, paste):
    text = (layouts / "gamry_degrees.DTA").read_text("utf-8")
    for celsius, kelvin in ("0", None), ("-327.6", None), ("1400", None), ("25", 298.15):
        (series,) = paste(text.replace("\t0.000000e+00\n", f"\t{celsius}\n"), frequency_hz=100).series
        assert (None if series.temperature_K is None else series.temperature_K[0]) == kelvin


@pytest.mark.parametrize("fixed", ["DC Volt [V]=-2.5e-01", "DC Bias [mV]= -250", "DC Volt.  [V]=-0,25"])
def test_windeta_s_fixed_values(layouts, paste, fixed):
    text = (
        (layouts / "novocontrol_impedance.txt")
        .read_text()
        .replace("Temp. [K]=5.7300e+02", f"Temp. [°C]=300  {fixed}")
    )
    (series,) = paste(text, frequency_hz=100).series
    assert (series.voltage_V[0], series.temperature_K[0]) == (-0.25, 573.15)


@pytest.mark.parametrize("headed", [True, False])
def test_windeta_s_blocks_have_their_own_temperatures(layouts, paste, headed):
    text = (layouts / "novocontrol_impedance.txt").read_text()
    lines = text.splitlines(keepends=True)
    block = "".join(["Temp. [K]=5.0000e+02\n", *lines[3 if headed else 4 :]])
    (series,) = paste(text + block, frequency_hz=100, bias_v=0).series
    assert series.temperature_K.tolist() == [500, 573]


def test_a_stated_geometry_can_be_overridden_and_a_missing_one_is_asked_for(layouts, paste, refusal):
    text, options = (layouts / "novocontrol_permittivity.txt").read_text(), {"frequency_hz": 100, "bias_v": 0}
    assert paste(text, thickness_mm=2, **options).series[0].capacitance_uF_cm2 == pytest.approx([10.25], rel=1e-5)
    assert refusal(paste, text.replace("Thickness", "Other"), **options).option == "thickness_mm"
