"""What must hold for every model, everywhere on the sliders."""

import math

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from ocpcore import InputError, System, temperature_curve, voltage_curve
from ocpcore import parameters as p
from ocpcore.theory.models import MODELS

systems = st.builds(
    System,
    density=st.sampled_from(p.DENSITY.stops),
    gamma=st.sampled_from(p.GAMMA.stops),
    temperature=st.sampled_from(p.TEMPERATURE.stops) | st.just(0.0),
    area_ratio=st.sampled_from(p.AREA_RATIO.stops) | st.just(math.inf),
    epsilon=st.floats(1, 100),
    diameter=st.floats(1, 10),
    valence=st.integers(1, 4),
)
THEORIES = [{"model": name} for name in MODELS] + [{"model": "minimized", "dipole_field": True}]
every_theory = pytest.mark.parametrize("theory", THEORIES, ids=lambda theory: "+".join(map(str, theory.values())))


def curve(system, theory, at=None):
    assume(system.temperature > 0 or not MODELS[theory["model"]].needs_heat)
    return voltage_curve(system, at=at, **theory)


def tolerance(theory):
    return 5e-3 if theory.get("dipole_field") else 1e-5


@every_theory
@settings(max_examples=30)
@given(systems)
def test_capacitance_is_finite_and_positive_where_valid(theory, system):
    for table in curve(system, theory), temperature_curve(system, at=[0, 1, 600, 1e6], **theory):
        values = table.capacitance_uF_cm2
        assert np.isfinite(values[table.valid]).all() and (values[table.valid] > 0).all()
        assert not (values < 0).any() and not np.isinf(values).any()


@every_theory
@settings(max_examples=30)
@given(systems)
def test_swapping_the_electrodes_mirrors_the_curve(theory, system):
    """With equal areas, this says that the curve is even."""
    for ratio in (1, min(system.area_ratio, 100)):
        one = curve(system.replace(area_ratio=ratio), theory)
        volts = np.linspace(one.voltage_V.min(), one.voltage_V.max(), 30) * 0.987
        one = curve(system.replace(area_ratio=ratio), theory, volts)
        other = curve(system.replace(area_ratio=1 / ratio), theory, -volts)
        assert other.capacitance_over_helmholtz.to_numpy() == pytest.approx(
            one.capacitance_over_helmholtz.to_numpy(), rel=tolerance(theory), abs=1e-7
        )


@every_theory
@settings(max_examples=30)
@given(systems)
@example(System(density=0.04, gamma=0.1, temperature=0, epsilon=1, diameter=1))  # a jump that is hard to place
def test_the_integral_of_capacitance_is_charge(theory, system):
    grid = curve(system, theory).voltage_V.to_numpy()
    fine = curve(system, theory, np.interp(np.arange(4 * len(grid) - 3) / 4, np.arange(len(grid)), grid))
    volts, capacitance, charge = fine[["voltage_V", "capacitance_uF_cm2", "charge_uC_cm2"]].to_numpy().T
    # Steps over a jump or a sharp peak have no trapezoid.
    smooth = (np.diff(fine.branch) == 0) & (np.abs(np.diff(capacitance)) <= 0.05 * capacitance[1:] + 1e-6)
    trapezoids = np.diff(volts) * (capacitance[1:] + capacitance[:-1]) / 2
    assert smooth.mean() > 0.3
    assert np.abs(trapezoids - np.diff(charge))[smooth].sum() < 0.005 * np.ptp(charge)


@every_theory
@settings(max_examples=30)
@given(systems)
def test_the_two_curves_agree_at_zero_voltage(theory, system):
    at_zero = curve(system, theory, [0]).iloc[0]
    if theory.get("dipole_field"):  # it can polarise a cell at V = 0
        assume(abs(at_zero.charge_uC_cm2) < 1e-6 and at_zero.valid)
    found = temperature_curve(system, at=[system.temperature], **theory).capacitance_uF_cm2[0]
    assert found == pytest.approx(at_zero.capacitance_uF_cm2, rel=max(tolerance(theory), 1e-3))


@pytest.mark.parametrize("model", ["gouy-chapman-stern", "lattice-gas"])
@given(systems)
def test_mean_field_theory_never_passes_helmholtz(model, system):
    assert voltage_curve(system, model).capacitance_over_helmholtz.max() <= 1 + 1e-12


@pytest.mark.parametrize("crowded", [False, True])
def test_mean_field_against_the_textbook_formulas(crowded):
    system = System(density=0.05, temperature=3000, area_ratio=math.inf)
    heat, units, packing = system.reduced_temperature, system.units, 0.1 * crowded
    u = np.array([-9, -2, 0.3, 4])
    crowding = 2 * packing * np.sinh(u / 2) ** 2
    factor = np.sqrt(np.log1p(crowding) / crowding) if crowded else 1
    debye = math.sqrt(8 * math.pi * 0.05 / heat) / (4 * math.pi)
    charge = 2 * heat * debye * np.sinh(u / 2) * factor
    diffuse = debye * np.cosh(u / 2) / (1 + crowding) / factor
    model = "lattice-gas" if crowded else "gouy-chapman-stern"
    found = voltage_curve(system, model, at=(u * heat + 2 * math.pi * charge) * units.volt)
    assert found.capacitance_uF_cm2.to_numpy() == pytest.approx(units.uF_cm2 / (1 / diffuse + 2 * math.pi))


@pytest.mark.parametrize(
    ("model", "changes", "volts", "valid"),
    [
        ("minimized", {"area_ratio": math.inf}, [-0.8, -0.6, 2], [False, True, True]),
        ("minimized", {"density": 0.5, "gamma": 8}, [0.5, 5], [True, False]),
        ("zero-temperature", {"temperature": 0, "area_ratio": math.inf}, [-0.8, -0.6], [False, True]),
        ("zero-temperature", {}, [0], [False]),
        ("crystal", {"temperature": 100}, [0, 0.6], [True, False]),
        ("crystal", {"temperature": 2000}, [0], [False]),
        ("virial", {"temperature": 2000}, [0], [True]),
        ("virial", {"temperature": 100}, [0], [False]),
        ("debye-huckel", {}, [0], [False]),
        ("debye-huckel", {"temperature": 1e5}, [1, 30], [True, False]),
        ("gouy-chapman-stern", {}, [0.1, 10], [True, False]),
        ("lattice-gas", {"density": 0.3, "valence": 3}, [0], [False]),
    ],
)
def test_models_mark_where_they_hold(model, changes, volts, valid):
    assert voltage_curve(System(**changes), model, at=volts).valid.tolist() == valid


@pytest.mark.parametrize(
    ("call", "option"),
    [
        (lambda: System(density=math.nan), "density"),
        (lambda: System(temperature=-1), "temperature"),
        (lambda: System(valence=1.5), "valence"),
        (lambda: System(area_ratio="big"), "area_ratio"),
        (lambda: voltage_curve(System(), "best"), "model"),
        (lambda: voltage_curve(System(), at=[0, math.nan]), "at"),
        (lambda: voltage_curve(System(), at=[]), "at"),
        (lambda: temperature_curve(System(), at=[-3]), "at"),
        (lambda: voltage_curve(System(temperature=0), "virial"), "temperature"),
        (lambda: voltage_curve(System(), "helmholtz", dipole_field=True), "dipole_field"),
    ],
)
def test_bad_input_names_its_cause(call, option):
    with pytest.raises(InputError) as caught:
        call()
    assert caught.value.option == option
