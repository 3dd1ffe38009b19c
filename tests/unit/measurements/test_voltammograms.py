"""Voltammograms of a synthetic electrode with C = 20 + 5 V µF/cm², swept between ±0.5 V at 0.1 V/s."""

import numpy as np
import pytest

TIME = np.arange(0, 40, 0.1) + 0.05
RATE = np.where(TIME % 20 < 10, 0.1, -0.1)
VOLTS = 0.5 - 0.1 * np.abs(TIME % 20 - 10)
AMPERES = 1e-6 * (20 + 5 * VOLTS) * RATE
HEADER = "t (s),E (V),j (A/cm²)"


def assert_true(reading, count, atol=1e-6):
    assert len(reading.series) == count
    for one in reading.series:
        np.testing.assert_allclose(one.capacitance_uF_cm2, 20 + 5 * one.voltage_V, atol=atol)


@pytest.mark.parametrize("sign", [1, -1])
def test_each_branch_under_either_convention(paste, table, sign):
    reading = paste(table(HEADER, TIME, VOLTS, sign * AMPERES))
    assert_true(reading, 4)
    assert reading.series[1].name == "data, sweep 2, falling" and not reading.warnings
    assert ("cathodic" in " ".join(reading.notes)) == (sign < 0)


def test_noise_and_a_rest_before_the_sweep_make_no_branches(paste, table):
    time, volts = np.r_[np.arange(-3, 0, 0.1), TIME], np.r_[[-0.5] * 30, VOLTS]
    noisy = volts + np.random.default_rng(0).normal(0, 0.004, len(volts))
    reading = paste(table(HEADER, time, noisy, np.r_[[0] * 30, AMPERES]))
    assert len(reading.series) == 4 and reading.left_out_count >= 30
    for one in reading.series:
        assert np.median(np.abs(one.capacitance_uF_cm2 - 20 - 5 * one.voltage_V)) < 0.1
        assert one.capacitance_uF_cm2.min() > 17


def test_the_scan_rate_is_stated_given_or_asked_for(paste, table, refusal):
    text = table("E/mV,I/µA", 1e3 * VOLTS, 2e6 * AMPERES)
    assert refusal(paste, text).option == "scan_rate_v_s"
    assert_true(paste(text, scan_rate_v_s=0.1, area_cm2=2), 4)
    assert_true(paste("Scan rate: 100 mV/s\n" + text, area_cm2=2), 4)
    assert_true(paste("EC-Lab ASCII FILE\ndE/dt      100.0\ndE/dt unit    mV/s\n" + text, area_cm2=2), 4)


def test_a_leak_is_warned_of_and_does_not_fool_the_sign(paste, table):
    reading = paste(table(HEADER, TIME[:200], VOLTS[:200], AMPERES[:200] - 5e-6))
    rising, falling = (np.median(one.capacitance_uF_cm2) for one in reading.series)
    assert (rising + falling) / 2 == pytest.approx(20, abs=0.1) and "leak" in reading.warnings[0]


@pytest.mark.parametrize("volts", [0.3 + 0 * TIME, 1 - np.exp(-TIME / 5)], ids=["held", "relaxing"])
def test_what_is_no_sweep_is_refused(paste, table, refusal, volts):
    assert "does not sweep" in refusal(paste, table(HEADER, TIME, volts, 1e-6)).reason


def test_empty_columns_of_impedance_do_not_hide_a_voltammogram(paste, table):
    assert_true(paste(table(f"{HEADER},Frequency(Hz),Z Real,Z Imag", TIME, VOLTS, AMPERES, 0, 0, 0)), 4)


def test_a_charge_that_counts_the_other_way(paste):
    assert paste("U (V),Q (uC/cm2)\n0,0\n1,-20\n2,-40").series[0].capacitance_uF_cm2.tolist() == [20] * 3
