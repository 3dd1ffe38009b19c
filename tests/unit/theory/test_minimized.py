"""The full theory against reference values, a direct minimum of eq. 43 and its limits."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize

from ocpcore import System, temperature_curve, voltage_curve
from ocpcore import closed_forms as forms
from ocpcore.theory import dipole_fluid


def reduced(system, voltage, **options):
    """The curve at reduced voltages, with reduced C and Q."""
    units = system.units
    curve = voltage_curve(system, at=np.atleast_1d(voltage) * units.volt, **options)
    return curve.assign(
        C=curve.capacitance_uF_cm2 / units.uF_cm2, Q=curve.charge_uC_cm2 / units.uF_cm2 / units.volt
    )


def test_reference_values(reference):
    for row in reference("minimized.csv").itertuples():
        system = System(
            density=row.density,
            gamma=row.gamma,
            temperature=row.temperature_K,
            area_ratio=row.area_ratio,
            epsilon=row.epsilon,
            diameter=row.diameter_A,
        )
        found = voltage_curve(system, at=[row.voltage_V]).capacitance_uF_cm2[0]
        assert found == pytest.approx(row.capacitance_uF_cm2, rel=0.02 if row.temperature_K else 0.005), row


def test_energy_of_the_dipole_fluid(reference):
    table = reference("dipole_fluid.csv")
    value, first, _ = dipole_fluid.excess(table.t.to_numpy())
    assert value - first == pytest.approx(table.energy.to_numpy(), rel=0.005)


def test_derivatives_of_the_free_energy_and_its_inverse():
    bound, step = np.geomspace(1e-7, 1, 40), 1e-5
    below, here, above = (dipole_fluid.free_energy(bound * (1 + k * step), 0.01, 0.003) for k in (-1, 0, 1))
    assert (above[0] - below[0]) / (2 * step * bound) == pytest.approx(here[1], rel=1e-6)
    assert (above[1] - below[1]) / (2 * step) == pytest.approx(here[2], rel=1e-6)
    found, softness = dipole_fluid.bound_ions(here[1], 0.01, 0.003)
    assert found == pytest.approx(bound, rel=1e-6)
    assert softness == pytest.approx(bound / here[2], rel=1e-6)


def layer_free_energy(charge, density, temperature):
    """Of the diffuse layer, by a Legendre transform of m(ψ); eq. 5 at T = 0."""
    if temperature == 0:
        return 2 * math.pi * charge**3 / (3 * density)

    def layer(psi):
        pressure = density * psi + temperature * math.log1p(density * math.expm1(-psi / temperature))
        return math.copysign(math.sqrt(abs(pressure) / (2 * math.pi)), psi)

    psi = brentq(lambda psi: layer(psi) - charge, -1, 400, xtol=1e-14)
    return charge * psi - quad(layer, 0, psi, epsabs=1e-14, epsrel=1e-13)[0]


def eq_43(system, voltage, dipole_field):
    """F/S1 as a function of (m1, √n1, √n2): these keep every density positive."""
    heat, ratio = system.reduced_temperature, system.area_ratio

    def interface(bound, layer):
        f = 4.4 * bound**2.5 / 2
        if heat:
            f = float(dipole_fluid.free_energy(np.array(bound + 1e-30), system.density, heat)[0])
        field = -2 * math.pi * bound * layer if dipole_field else 0
        return -system.gamma / 2 * bound + layer_free_energy(abs(layer), system.density, heat) + f + field

    def total(x):
        charge, first, second = x[0] - x[1] ** 2, x[1] ** 2, x[2] ** 2
        return interface(first, x[0]) + ratio * interface(second, second - charge / ratio) - charge * voltage

    return total


@pytest.mark.parametrize(
    ("settings", "voltages", "dipole_field"),
    [
        ({"temperature": 0}, [0.03, 0.3], False),
        ({"temperature": 600, "area_ratio": 3}, [-0.2, 0.1], False),
        ({"temperature": 600, "density": 0.1, "gamma": 4, "epsilon": 10}, [1.2], False),
        # The charge jumps at 0.0607, between the second voltage and the third.
        ({"temperature": 0}, [0.02, 0.059, 0.062, 0.3], True),
        ({"temperature": 350, "area_ratio": 2}, [-0.1], True),
    ],
)
def test_it_is_the_global_minimum_of_eq_43(settings, voltages, dipole_field):
    system = System(**settings)
    n0 = forms.bound_density(system)
    starts = [(n0, n0**0.5, n0**0.5), (n0, 0.01, (2 * n0) ** 0.5)]
    for voltage in voltages:
        energy = eq_43(system, voltage, dipole_field)
        options = {"xatol": 1e-7, "fatol": 1e-15}
        best = min(
            (minimize(energy, x, method="Nelder-Mead", options=options) for x in starts), key=lambda r: r.fun
        )
        layer, first, second = best.x[0], best.x[1] ** 2, best.x[2] ** 2
        found = reduced(system, voltage, dipole_field=dipole_field).iloc[0]
        assert [found.Q, found.bound_1, found.bound_2] == pytest.approx(
            [layer - first, first, second], abs=2e-4 * n0
        )


def test_the_dipole_field_makes_the_charge_jump():
    system = System(temperature=0, density=0.1)
    curve = voltage_curve(system, dipole_field=True)
    (before,) = np.flatnonzero((np.diff(curve.branch) != 0) & (curve.voltage_V[:-1] > 0))
    # A steep but continuous rise would shrink with the step.
    curve = voltage_curve(system, at=np.linspace(*curve.voltage_V[before : before + 2], 100), dipole_field=True)
    (before,) = np.flatnonzero(np.diff(curve.branch))
    left, right = curve.iloc[before], curve.iloc[before + 1]
    continuous = left.capacitance_uF_cm2 * (right.voltage_V - left.voltage_V)
    assert right.charge_uC_cm2 - left.charge_uC_cm2 > 20 * continuous
    assert right.bound_1 < 1e-9 < 1e-3 < left.bound_1


@pytest.mark.parametrize("ratio", [1, 4, math.inf])
def test_a_sparse_cold_conductor_meets_the_closed_forms(ratio):
    system = System(density=1e-6, temperature=0, area_ratio=ratio)
    voltage = forms.threshold_voltages(system)[0] * np.array([-0.5, 0, 0.5, 0.9, 2, 1000])
    assert reduced(system, voltage).C.to_numpy() == pytest.approx(
        reduced(system, voltage, model="zero-temperature").C.to_numpy(), rel=0.005
    )


@pytest.mark.parametrize(
    ("settings", "kelvin", "form"),
    [
        ({"density": 1e-5, "epsilon": 1, "diameter": 0.1}, 0.1, forms.low_temperature_capacitance),
        ({"density": 1e-6, "gamma": 30}, 600, forms.intermediate_temperature_capacitance),
        ({"density": 1e-5}, 1e7, forms.debye_huckel_capacitance),
    ],
)
def test_each_regime_of_temperature_meets_its_closed_form(settings, kelvin, form):
    system = System(temperature=kelvin, **settings)
    found = temperature_curve(system, at=[kelvin]).capacitance_over_helmholtz[0]
    assert found == pytest.approx(form(system) / system.helmholtz, rel=0.015)
