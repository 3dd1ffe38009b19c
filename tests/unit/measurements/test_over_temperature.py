"""Which of the loaded series make one series over temperature."""

import numpy as np

from ocpcore import Series
from ocpcore.measurements.over_temperature import temperature_series


def measured(name, volts, kelvins):
    volts, kelvins = np.broadcast_arrays(np.atleast_1d(volts).astype(float), kelvins)
    return Series(name, volts, kelvins / 10 + volts, kelvins)


def found(*families):
    return {one.name: one.temperature_K.tolist() for one in temperature_series(families)}


def test_single_temperatures_join_the_latest_scan_of_their_kind_and_bias():
    scans = [([measured(name, bias, [300, 400])], True) for name, bias in (("a", 0), ("b", 0), ("c", 0.5))]
    later = ([measured("d", 0.001, 350)], True), ([measured("e", 0.5, 250)], True), ([measured("f", 0, 9)], False)
    assert found(*scans, *later) == {"a": [300, 400], "b + d": [300, 350, 400], "c + e": [250, 300, 400]}


def test_curves_that_were_all_loaded_apart_join_at_zero_bias():
    curves = [([measured(f"at {kelvin}", [-1, 0, 1], kelvin)], False) for kelvin in (350, 300, 400)]
    (joined,) = temperature_series(curves)
    assert (joined.name, joined.capacitance_uF_cm2.tolist()) == ("at 350 + 2 more", [30, 35, 40])
    assert not found(curves[0], curves[0])
