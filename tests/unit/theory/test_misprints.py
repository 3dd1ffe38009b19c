"""One test for each misprint or gap that docs/models.md lists."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from ocpcore import System, temperature_curve, voltage_curve
from ocpcore import closed_forms as forms
from ocpcore.theory import dipole_field, dipole_fluid
from tests.support.wall_energy import wall_energy

COLD = System(temperature=0)


def departures(system, **options):
    """Of n0 from eq. 12 and of C(0) from eq. 17."""
    rest = voltage_curve(system, at=[0], **options).iloc[0]
    closed = forms.zero_voltage_capacitance(system) / system.helmholtz
    return rest.bound_1 / forms.bound_density(system) - 1, rest.capacitance_over_helmholtz / closed - 1


def test_eq_6_a_bound_ion_is_attracted_by_the_depletion_layer():
    sheet = [[x, y, 6] for x in range(10) for y in range(10)]
    charges, ion = [-0.01] * 100, [[0.5, 0.5, 0.5]]
    together = wall_energy([*charges, 1], sheet + ion, 10, "ewald")
    coupling = together - wall_energy(charges, sheet, 10, "ewald") - wall_energy([1], ion, 10, "ewald")
    assert coupling == pytest.approx(-dipole_field.COUPLING * 0.01, rel=1e-6)
    assert coupling < 0


def test_fig_3_is_within_a_tenth_only_without_the_dipole_field():
    assert departures(COLD) == pytest.approx((-0.025, 0.053), abs=0.001)
    assert departures(COLD, dipole_field=True) == pytest.approx((0.37, 0.32), abs=0.01)


def test_fig_3_with_the_printed_sign_has_a_negative_capacitance():
    n = brentq(lambda n: 11 * n**1.5 + 400 * math.pi * n**2 - 1 + 8 * math.pi * n, 0, 1)
    layer, stiffness = 400 * math.pi * n, 8.25 * math.sqrt(n)
    assert layer - (layer + 2 * math.pi) ** 2 / (stiffness + layer + 4 * math.pi) < 0


def test_fig_3_is_for_the_density_in_its_caption():
    assert departures(COLD.replace(density=0.1))[1] == pytest.approx(0.32, abs=0.01)


def test_eq_49_has_the_wrong_stiffness_for_an_ions_cage():
    i, j = np.mgrid[-40:41, -40:41].reshape(2, -1)
    x, y = np.array([i + j / 2, j * 0.75**0.5])[:, (i != 0) | (j != 0)] * (4 / 3) ** 0.25
    rise = np.sum(np.hypot(x - 1e-3, y) ** -3 - np.hypot(x, y) ** -3) / 2
    assert rise / 1e-6 == pytest.approx(5.3, abs=0.05)  # U = kr² in two dimensions gives ⟨r²⟩ = T/k


def test_eq_52_needs_the_minus_one_of_an_ideal_gas():
    energy, chemical, _ = dipole_fluid.free_energy(np.array(1e-9), 0.01, 0.5)
    assert chemical == pytest.approx(0.5 * math.log(1e-7))
    assert energy == pytest.approx(1e-9 * 0.5 * (math.log(1e-7) - 1), rel=1e-6, abs=0)


def test_eq_57_marks_no_crossing():
    heat = np.geomspace(1e-7, 10, 2000)
    ratio = forms.intermediate_temperature_capacitance(COLD, heat) / forms.low_temperature_capacitance(COLD, heat)
    assert ratio.min() == pytest.approx(1.47, abs=0.01)
    assert forms.crossover_temperatures(COLD)[0] * COLD.units.kelvin == pytest.approx(761, abs=1)


def test_eq_60_is_positive_where_the_ideal_gas_meets_debye_huckel():
    system = System(density=1e-6, gamma=2)
    crossing = brentq(
        lambda t: forms.intermediate_temperature_capacitance(system, t) - forms.debye_huckel_capacitance(system, t),
        0.1,
        100,
    )
    assert forms.crossover_temperatures(system)[1] == pytest.approx(crossing, rel=0.01)


@pytest.mark.parametrize(
    ("ratio", "form"), [(math.inf, forms.single_interface_maximum), (1, forms.symmetric_maximum)]
)
def test_eq_65_has_alpha_to_two_thirds_as_eq_63_implies(ratio, form):
    system = System(temperature=0.01, area_ratio=ratio)
    volts = forms.threshold_voltages(system)[0] * system.units.volt * np.linspace(0.99, 1.01, 4001)
    peak = voltage_curve(system, "crystal", at=volts).capacitance_uF_cm2.max() / system.units.uF_cm2
    assert form(system) == pytest.approx(peak, rel=0.015)


def test_eq_66_counts_the_charge_once():
    assert wall_energy([3], [[0, 0, 0.5]], 100, "minimum-image") == pytest.approx(-(3**2) / 2)


def test_three_times_helmholtz_is_three_times_the_series_value():
    found = temperature_curve(System(density=0.1), "virial", at=[600]).capacitance_over_helmholtz[0]
    assert found == pytest.approx(2.9, abs=0.05)


def test_the_scales_of_lanthanum_chloride():
    salt = System(epsilon=80, diameter=6, valence=3).units
    assert salt.kelvin / System().units.kelvin == pytest.approx(0.19, abs=0.005)
    assert 0.5 / salt.molar == pytest.approx(0.065, abs=0.0005)


def test_eq_43_is_minimised_with_a_free_energy_that_has_both_limits():
    cold, hot = dipole_fluid.excess(np.array([1e-9, 1e12]))[0]
    assert cold == pytest.approx(4.4)
    assert hot == pytest.approx(2.65 * 2 ** (2 / 3) * 1e4, rel=1e-3)
