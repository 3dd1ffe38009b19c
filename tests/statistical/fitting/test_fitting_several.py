"""Fits to several series: separate parameters, ranges, temperatures, weights and rivals. The data are synthetic."""

import json
from dataclasses import replace

import numpy as np
import pytest

from ocpcore import InputError, Series, System, fit, read, temperature_curve, voltage_curve
from ocpcore.measurements.digits import rounded, with_error
from ocpcore.measurements.fitting import fit_model, model_comparison, report
from ocpcore.measurements.fitting.progress import Progress
from ocpcore.theory.models import MODELS
from ocpdash.charts.measurements import fits
from ocpdash.charts.theory.temperature import TemperatureChart
from ocpdash.cli import main

MODEL = "lattice-gas"  # quick to compute
TRUTH = System(density=0.003, temperature=300, area_ratio="inf", epsilon=10)
VOLTS = np.linspace(-0.4, 0.4, 41)


def synthetic(name="a", seed=0, offset=0.0, noise=0.005, **changes):
    truth = voltage_curve(TRUTH.replace(**changes), MODEL, at=VOLTS - offset).capacitance_uF_cm2.to_numpy()
    return Series(name, VOLTS, truth * np.random.default_rng(seed).normal(1, noise, len(VOLTS)))


def assert_recovers(estimate, truth):
    assert abs(estimate.value - truth) < 3.5 * estimate.error < 0.1 * abs(truth)


@pytest.fixture(scope="module")
def three():
    return [synthetic(f"={n}, mM", n, 0.1, density=1e-3 * n) for n in (1, 4, 20)]


@pytest.fixture(scope="module")
def apart(three):
    return fit(three, TRUTH.replace(epsilon=3), MODEL, ["epsilon", "voltage_offset"], separate=["density"])


def test_each_series_gets_its_own_density(three, apart):
    for part, density in zip(apart.per_series, (1e-3, 4e-3, 2e-2), strict=True):
        assert_recovers(part.parameters["density"], density)
        assert part.system.density == part.parameters["density"].value
    assert_recovers(apart.parameters["epsilon"], 10)
    assert_recovers(apart.parameters["voltage_offset"], 0.1)
    assert apart.free_count == 5 and not apart.warnings
    assert "share one ion density" in " ".join(fit(three, TRUTH, MODEL, ["density"]).warnings)
    assert not fit([synthetic(seed=1), synthetic(seed=2)], TRUTH, MODEL, ["density"]).warnings


def test_points_outside_the_range_play_no_part():
    clean = synthetic()
    spoilt = Series("a", VOLTS, np.where(VOLTS > 0.201, 500, clean.capacitance_uF_cm2))
    found = fit([spoilt, spoilt.take(VOLTS > 0.3)], TRUTH, MODEL, ["density"], range="0.2,-0.2")
    assert_recovers(found.parameters["density"], 0.003)
    assert [len(own) for own in found.residuals] == [21, 0] and "no points within" in found.warnings[-1]
    for bad in "1", "a,b", "1,2,3", (5, 6), "nan,1":
        with pytest.raises(InputError) as caught:
            fit(clean, TRUTH, MODEL, range=bad)
        assert caught.value.option == "range"


def test_each_series_is_fitted_at_its_own_temperature():
    data = [Series("a", VOLTS, synthetic(temperature=t).capacitance_uF_cm2, np.full(41, t)) for t in (250.0, 500.0)]
    found = fit(data, TRUTH.replace(temperature=2000), MODEL, ["density"])
    assert_recovers(found.parameters["density"], 0.003)
    assert [part.system.temperature for part in found.per_series] == [250, 500] and not found.warnings


@pytest.mark.parametrize("bias", [0, 0.05])
def test_a_series_over_temperature_is_fitted_and_drawn(bias):
    kelvins, system = np.linspace(400, 900, 12), System(density=0.02)
    truth = [
        voltage_curve(system.replace(temperature=t), "virial", at=[bias]).capacitance_uF_cm2[0] for t in kelvins
    ]
    data = Series("a", np.full(12, bias), np.array(truth), kelvins)
    found = fit(data, System(), "virial", ["density"])
    assert found.system.density == pytest.approx(0.02, rel=1e-3)
    curve = fits.overlay(system, None, [data], fits.Fitted([data], [found]), True).curves[0]
    np.testing.assert_allclose(np.interp(kelvins, curve["x"], curve["y"]), truth, rtol=2e-3)
    chart = TemperatureChart(system, reduced=True)
    chart.series([data])
    (points,) = (trace for trace in chart.figure.traces if trace["mode"] == "markers")
    np.testing.assert_allclose(points["x"], kelvins / system.units.kelvin, rtol=1e-6)
    if not bias:
        reduced = temperature_curve(system, "virial", at=kelvins).capacitance_over_helmholtz
        np.testing.assert_allclose(points["y"], reduced, rtol=1e-5)


def test_errors_weight_the_fit():
    """Helmholtz's C is a constant in proportion to ε, so the answer is the weighted mean and its error."""
    values, errors = np.array([20, 20.1, 19.9, 20, 26]), np.array([0.5, 0.5, 0.5, 0.5, 5])
    found = fit(Series("a", VOLTS[:5], values, error_uF_cm2=errors), System(), "helmholtz", ["epsilon"])
    for_epsilon = 5 / (System().helmholtz * System().units.uF_cm2)
    mean = np.average(values, weights=errors**-2)
    assert found.parameters["epsilon"] == pytest.approx(
        for_epsilon * np.array([mean, np.sum(errors**-2) ** -0.5]), 1e-4
    )
    assert found.reduced_chi_squared == pytest.approx(np.sum(((values - mean) / errors) ** 2) / 4, rel=1e-4)


def test_the_scatter_is_the_data_s_own():
    volts = np.linspace(-1, 1, 1500)
    data = Series("a", volts, 30 + 10 * np.cos(4 * volts) + np.random.default_rng(0).normal(0, 0.2, 1500))
    one, other = (fit(data, TRUTH, model, ["epsilon"]) for model in ("helmholtz", MODEL))
    assert one.scatter_uF_cm2 == other.scatter_uF_cm2 == pytest.approx(0.2, rel=0.1)
    assert all(f"point to point is {rounded(one.scatter_uF_cm2, 2)}" in each.warnings[-1] for each in (one, other))


def test_a_voltage_against_a_reference_asks_for_the_offset():
    data = Series("a", VOLTS, synthetic().capacitance_uF_cm2, against_reference=True)
    assert "Free the voltage offset" in fit(data, TRUTH, MODEL, ["density"]).warnings[0]
    assert not fit(data, TRUTH, MODEL, ["density", "voltage_offset"]).warnings


def test_rivals_have_as_many_free_parameters():
    data = [synthetic().take(np.arange(0, 41, 4))]
    found = fit(data, TRUTH, "crystal", ["density", "gamma", "epsilon"])
    assert model_comparison.rivals_of(found, data, TRUTH)[0] == MODEL
    assert not {"helmholtz", "debye-huckel"} & set(model_comparison.rivals_of(found, data, TRUTH))
    assert list(model_comparison.fit_rival(found, MODEL, data, TRUTH).parameters) == [
        "density",
        "diameter",
        "epsilon",
    ]


def test_the_command_ranks_the_true_model_first(tmp_path, table, capsys):
    (tmp_path / "a.csv").write_text(table("U (V),C (uF/cm2)", VOLTS, synthetic().capacitance_uF_cm2))
    system = "--temperature 300 --area-ratio inf --epsilon 10 --model virial --free density --range=-0.3,0.3"
    with pytest.raises(SystemExit, match="0"):
        main(["fit", str(tmp_path / "a.csv"), *system.split()])
    found = json.loads(capsys.readouterr().out)
    assert found["ranking"][0]["model"] == found["comparison"]["model"] == MODEL
    assert [row["free_count"] for row in found["ranking"]] == [1] * 9
    assert len(found["residuals_uF_cm2"][0]) == 31


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.030172, 0.00218, "0.0302 ± 0.0022"), (-0.99612, 0.047, "−1.00 ± 0.05"), (200, 960, "200 ± 1000"),
        (3.4e-7, 4e-8, "(3.4 ± 0.4)×10⁻⁷"), (20.5, 1e-9, "20.5"), (-0.0001, 0.3, "0.0 ± 0.3"),
    ],
)  # fmt: skip
def test_digits_follow_the_error(value, error, text):
    assert with_error(value, error) == text


def test_results_are_in_words():
    found = fit(Series("a", VOLTS, np.full(41, 5000.0)), TRUTH, "helmholtz", ["epsilon", "voltage_offset"])
    assert report.parameter_rows(found) == [
        ("Dielectric constant ε", "200, at its bound"),
        ("Voltage offset", "not in this model"),
    ]
    assert not any("_" in warning or "e+" in warning for warning in found.warnings)


def test_the_chart_frames_the_data_and_its_notes_redraw_the_fit(three, apart):
    flat = fit(three, TRUTH, "helmholtz", ["epsilon"])
    figure = fits.overlay(TRUTH, None, three, fits.Fitted(three, [apart, flat]))
    assert figure.x.span == pytest.approx((-0.4, 0.4), abs=0.05)
    heights = np.concatenate([one.capacitance_uF_cm2 for one in three])
    assert np.ptp(heights) < np.ptp(figure.y.span) < 1.3 * np.ptp(heights)
    assert len({trace["marker"]["color"] for trace in figure.traces[-3:]}) == 3
    limits = [curve["y"][0] for curve in figure.curves if curve["name"].startswith("Helmholtz limit")]
    assert limits == pytest.approx([8.854 * each.system.epsilon for each in (apart, flat)], rel=1e-4)  # 2ε₀ε/a

    note = next(note for note in figure.notes if note.startswith(f"fit {MODEL} to =4"))
    said = dict(pair.split("=") for pair in note.partition(": ")[2].split())
    system, curve = System(**{name: said[name] for name in vars(TRUTH)}), figure.curves[1]
    again = voltage_curve(system, MODEL, at=curve["x"] - float(said["voltage_offset"]))
    np.testing.assert_allclose(again.capacitance_uF_cm2, curve["y"], rtol=1e-5)
    assert float(said["density_error"]) == apart.per_series[1].parameters["density"].error
    assert f"rms_uF_cm2={apart.rms_uF_cm2}" in figure.notes[0] and not any("," in note for note in figure.notes)
    assert any("Warning on helmholtz: The model does not describe" in note for note in figure.notes)


def test_the_densities_at_silver_go_as_the_concentrations(samples):
    files = [samples / "silver" / f"NaClO4_{molar}M.csv" for molar in (0.005, 0.02, 0.1)]
    data = read(files, voltage_unit="V", capacitance_unit="uF/cm2", temperature_k=298).series
    found = fit(data, TRUTH, MODEL, "epsilon,voltage_offset", separate="density", range=(-1.15, -0.8))
    densities = np.array([part.system.density for part in found.per_series])
    assert densities / densities[0] == pytest.approx([1, 4, 20], rel=0.15)
    assert found.voltage_offset == pytest.approx(-0.98, abs=0.03)


def test_the_full_theory_finds_its_best_fit_to_mercury_far_from_any_peak(samples):
    """A search with five times the trials also ends at 3.474; the next minimum is 5.38."""
    data = read(samples / "mercury_ionic_liquid_capacitance.csv").series
    found = fit(data, System(temperature=298, area_ratio="inf"), free="density,gamma,epsilon,voltage_offset")
    assert found.rms_uF_cm2 < 3.48 and not found.describes


def test_a_fit_can_pause_before_every_curve_and_its_progress_only_rises():
    events, theory = [], MODELS[MODEL]
    progress = Progress(lambda: events.append(progress.share))
    counted = replace(theory, cell=lambda *given: events.append("curve") or theory.cell(*given))
    fit_model([synthetic(), synthetic()], TRUTH, counted, MODEL, ["density"], ["density"], (), progress)
    shares = events[::2]
    assert set(events[1::2]) == {"curve"} and shares == sorted(shares)
    assert shares[0] == 0 and shares[-1] > 0.8 and len(set(shares)) > 5
