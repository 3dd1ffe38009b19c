"""The closed forms against the paper's own figures and against each other."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from ocpcore import System, voltage_curve
from ocpcore import closed_forms as forms
from ocpcore.theory.landmarks import landmarks

COLD = System(temperature=0)


def test_units_of_the_papers_glass():
    units = System().units
    assert units.kelvin == pytest.approx(16710, rel=1e-4)
    assert units.volt / 2 == pytest.approx(0.720, rel=1e-3)
    assert 2 * forms.helmholtz_capacitance(COLD) * units.uF_cm2 == pytest.approx(44.27, rel=1e-3)


@pytest.mark.parametrize(("density", "stated"), [(0.01, 4.5), (0.03, 3.5), (0.1, 2.5), (0.3, 2.0)])
def test_eq_17_gives_the_values_of_section_v(density, stated):
    system = System(density=density)
    assert forms.zero_voltage_capacitance(system) / system.helmholtz == pytest.approx(stated, abs=0.07)


def test_eq_18_to_20():
    assert forms.threshold_voltages(COLD)[0] == pytest.approx(11 * (0.01 / math.pi) ** 0.75 / 2)
    peak = forms.threshold_capacitances(COLD)[0]
    assert peak == pytest.approx(math.sqrt(2) * forms.zero_voltage_capacitance(COLD))
    assert forms.effective_thickness(peak) == pytest.approx(0.49 * 0.01**0.25, rel=0.01)


@pytest.mark.parametrize("ratio", [0.5, 1, 3, 20])
def test_thresholds_are_the_ends_of_eq_31_and_32(ratio):
    system = System(area_ratio=ratio, gamma=2)
    ends = forms.bound_density(system) * np.array([1, -ratio])
    assert forms.voltage_at_charge(system, ends) == pytest.approx(forms.threshold_voltages(system))
    assert forms.capacitance_at_charge(system, ends) == pytest.approx(forms.threshold_capacitances(system))
    rise = np.diff(forms.voltage_at_charge(system, np.array([0.01 - 1e-7, 0.01 + 1e-7])))[0]
    assert 2e-7 / rise == pytest.approx(forms.capacitance_at_charge(system, 0.01))


def test_one_interface_follows_eq_41_42_and_37():
    system = COLD.replace(area_ratio=math.inf)
    voltage = np.array([-2, -0.4, 0, 0.02, 0.5])
    found = voltage_curve(system, "zero-temperature", at=voltage * system.units.volt)
    expected = [
        0.25 / math.sqrt(math.pi),
        *forms.diverging_capacitance(system, voltage[1:4]),
        (800 * math.pi) ** -0.5,
    ]
    assert found.capacitance_uF_cm2.to_numpy() / system.units.uF_cm2 == pytest.approx(expected)


def test_the_larger_electrode_collapses_to_eq_40():
    system = COLD.replace(area_ratio=3)
    found = voltage_curve(system, "zero-temperature", at=[-system.units.volt]).capacitance_uF_cm2[0]
    assert found / system.units.uF_cm2 == pytest.approx(3 * math.sqrt(0.01 / (4 * math.pi * 3)))


def test_eq_55_is_the_integral_of_eq_54():
    integral = quad(lambda r: -math.expm1(-1 / (2 * r**3 * 0.04)) * math.pi * r, 0, np.inf)[0]
    assert forms.virial_coefficient(0.04) == pytest.approx(integral, rel=1e-6)


def test_the_depletion_layer_balances_the_image_energy():
    system = System(density=1e-6)
    image, depletion = forms.ion_energy(system, 0.5, forms.depletion_width(system))
    assert depletion == pytest.approx(-image, rel=0.005)


def test_landmarks_of_the_cold_curve():
    found = landmarks(COLD, voltage_curve(COLD, "zero-temperature"))
    assert found.collapse_V == pytest.approx(forms.threshold_voltages(COLD)[0] * COLD.units.volt, rel=1e-3)
    assert found.thickness_A == pytest.approx(COLD.diameter / found.over_helmholtz)
    assert landmarks(COLD, voltage_curve(COLD, "helmholtz")).collapse_V is None
