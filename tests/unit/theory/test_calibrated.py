"""The model `calibrated`, against simulations that it never saw. The theory's property tests cover it too."""

import itertools
import math

import numpy as np
import pytest

from ocpcore import Lattice, Series, System, fit, simulate, temperature_curve, voltage_curve
from ocpcore.calibration import accuracy, runs
from ocpcore.theory import calibrated
from ocpcore.theory.adjusted_layer import TERMS
from ocpcore.theory.calibrated_range import DENSITIES, FADES, GAMMAS, HOTTEST, coldest
from ocpcore.theory.models import MODELS

KELVIN = System().units.kelvin
HELD_OUT = [curve for curve in runs.curves() if curve.held_out]


def test_what_ships_is_small_whole_and_of_todays_sampler():
    assert runs.FILE.stat().st_size + calibrated.FILE.stat().st_size < 1e6
    shipped = calibrated.document()
    assert (shipped["format_version"], shipped["sampler_revision"]) == (calibrated.FORMAT, Lattice.revision)
    assert shipped["names"] == list(TERMS)
    made = [(curve.cell, curve.held_out, curve.system.gamma) for curve in runs.curves()]
    assert made == [(Lattice(one.system, "auto").shape, one.held_out, one.system.gamma) for one in runs.requests()]
    assert len(HELD_OUT) >= 30


@pytest.mark.parametrize("case", ["one_interface", "equal_electrodes"])
def test_it_meets_its_targets_on_the_runs_held_out_and_reports_them_truly(case):
    curves = HELD_OUT if case == "one_interface" else [curve.between_equal_electrodes() for curve in HELD_OUT]
    gaps = [accuracy.gaps(MODELS["calibrated"], curve) for curve in curves]
    zero, whole = (
        sorted(errors)[math.ceil(0.9 * len(gaps)) - 1]
        for errors in ([abs(gap[len(gap) // 2]) for gap in gaps], [np.sqrt(np.mean(gap**2)) for gap in gaps])
    )
    reported = calibrated.document()["errors"]["calibrated"][case]
    assert zero < 0.03 and whole < 0.05
    assert (zero, whole) == pytest.approx((reported["zero_voltage"], reported["curve_rms"]), abs=1e-4)


@pytest.mark.long
def test_a_sample_of_the_stored_runs_comes_out_the_same_again():
    """Statistically, since another processor may round differently. Equal electrodes follow from one interface."""
    for request, stored in list(zip(runs.requests(), runs.curves(), strict=True))[2:200:95]:
        both = stored.between_equal_electrodes()
        result = simulate(Lattice(request.system.replace(area_ratio=1), "auto"), precision=0.03, seed=2)
        volts, value, error = np.array([list(point.values()) for point in result.curve]).T
        units = request.system.units
        assert volts / units.volt == pytest.approx(both.voltage, abs=0.2 * request.system.reduced_temperature)
        z = (value / units.uF_cm2 - both.capacitance) / np.hypot(error / units.uF_cm2, both.error)
        assert np.sqrt(np.mean(z**2)) < 2


@pytest.mark.long
def test_a_new_simulation_gives_back_its_own_parameters_where_the_papers_theory_does_not():
    truth = System(density=0.016, epsilon=30, temperature=298.15)
    result = simulate(Lattice(truth, "auto"), precision=0.01, seed=3)
    zero = {model: voltage_curve(truth, model, at=[0]).capacitance_over_helmholtz[0] for model in MODELS}
    assert zero["calibrated"] == pytest.approx(result.zero_voltage["capacitance_over_helmholtz"], rel=0.03)
    assert zero["calibrated"] < 1.01 and zero["minimized"] > 1.2
    series = Series("simulated", *np.array([list(point.values()) for point in result.curve]).T[:2])
    start = truth.replace(density=0.1, gamma=3)
    found, papers = (fit(series, start, model) for model in ("calibrated", "minimized"))
    assert found.system.gamma == pytest.approx(1, abs=0.15) and not found.warnings
    assert abs(papers.system.gamma - 1) > 0.3


def test_a_fit_to_perfect_data_still_has_the_models_own_error():
    truth, volts = System(density=0.03, gamma=2.5), np.linspace(-1.2, 1.2, 61)
    errors = {}
    for model in "calibrated", "minimized":
        series = Series("synthetic", volts, voltage_curve(truth, model, at=volts).capacitance_uF_cm2.to_numpy())
        value, errors[model] = fit(series, truth, model, ["epsilon"]).parameters["epsilon"]
        assert value == pytest.approx(5, rel=1e-3)
    assert errors["minimized"] < 1e-3 < 0.01 < errors["calibrated"] < 0.5


@pytest.mark.parametrize(("density", "gamma"), list(itertools.product((*DENSITIES, 0.03), GAMMAS)))
def test_it_is_valid_over_its_range_and_is_the_full_theory_far_outside(density, gamma):
    heats = np.array([0.019 / FADES[2], 0.019, coldest(density), HOTTEST, 1.01 * HOTTEST, FADES[2] * HOTTEST])
    system = System(density=density, gamma=gamma, area_ratio=math.inf)
    own, plain = (temperature_curve(system, model, at=heats * KELVIN) for model in ("calibrated", "minimized"))
    assert own.valid.tolist() == [False, False, True, True, False, False]
    assert own.capacitance_uF_cm2[[0, 5]].tolist() == pytest.approx(plain.capacitance_uF_cm2[[0, 5]].tolist())
    system = system.replace(temperature=1000)
    own, plain = (voltage_curve(system, model, at=[-90, 0, 90]) for model in ("calibrated", "minimized"))
    assert own.valid.tolist() == [False, True, False]
    assert own.capacitance_uF_cm2[[0, 2]].tolist() == pytest.approx(plain.capacitance_uF_cm2[[0, 2]].tolist())


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "low", "high"), [("density", 2e-4, 0.6), ("gamma", 0.15, 15), ("temperature", 25, 80_000)]
)
@pytest.mark.parametrize("base", [System(), System(density=0.1, gamma=3, temperature=1000, area_ratio=math.inf)])
def test_it_moves_smoothly_with_every_slider_across_the_edges_of_its_range(base, name, low, high):
    """With steps a quarter as long, the largest second difference falls 16-fold on a smooth curve, 4-fold at a kink
    and not at all at a jump."""
    systems = [base.replace(**{name: value}) for value in np.geomspace(low, high, 801)]
    charges = [calibrated.cell(one, np.array([-0.14, 0.035, 0.35, 1.4])).charge for one in systems]
    fine, coarse = (np.abs(np.diff(np.log(np.abs(charges[::step])), 2, axis=0)).max() for step in (1, 4))
    assert fine < coarse / 8


def test_the_ceiling_for_the_glass_is_the_models_own():
    best = calibrated.document()["glass"]
    glass = System(
        temperature=573, area_ratio=math.inf, **{name: best[name] for name in ("density", "gamma", "epsilon")}
    )
    assert voltage_curve(glass, "calibrated", at=[0]).capacitance_uF_cm2[0] == pytest.approx(
        best["interface_uF_cm2"], rel=0.01
    )
    assert accuracy.best_glass(calibrated.shipped()) == best
