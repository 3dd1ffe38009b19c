"""Fits to synthetic curves, whose truth is known."""

import numpy as np
import pytest

from ocpcore import InputError, Series, System, fit, read, voltage_curve
from ocpcore.measurements.glass import GUIDES
from ocpcore.theory.models import MODELS
from tests.support.paths import SAMPLES

TRUTH = System(density=0.03, gamma=2.5)
MERCURY = SAMPLES / "mercury_ionic_liquid_capacitance.csv"


def synthetic(system=TRUTH, model="minimized", offset=0.0, noise=0.02, seed=0, relative=True, reach=1.5, points=60):
    volts = np.linspace(-reach, reach, points)
    truth = voltage_curve(system, model, at=volts - offset).capacitance_uF_cm2.to_numpy()
    scatter = np.random.default_rng(seed).normal(0, noise, points) * (truth if relative else truth.mean())
    return Series("synthetic", volts, truth + scatter)


@pytest.mark.long
def test_all_five_parameters_are_recovered_whatever_the_sliders_say():
    truth = TRUTH.replace(epsilon=8, area_ratio=2)
    data, expected = synthetic(truth, offset=0.12, noise=0.01, points=100), [0.03, 2.5, 8, 2, 0.12]
    free = ["density", "gamma", "epsilon", "area_ratio", "voltage_offset"]
    near, far = (
        fit(data, start, free=free) for start in (truth, System(density=1e-4, gamma=0.2, area_ratio="inf"))
    )
    for (value, error), other, true in zip(
        far.parameters.values(), near.parameters.values(), expected, strict=True
    ):
        assert abs(value - true) < 3.5 * error < 0.3 * true
        assert value == pytest.approx(other.value, abs=0.05 * error)
    assert not far.warnings


@pytest.mark.parametrize("model", MODELS)
def test_every_model_fits_its_own_curve(model):
    found = fit(synthetic(TRUTH.replace(epsilon=12), model, noise=0.005, reach=0.2), TRUTH, model, ["epsilon"])
    value, error = found.parameters["epsilon"]
    assert abs(value - 12) < 3.5 * error < 1.5


@pytest.mark.long
@pytest.mark.parametrize("relative", [True, False])
def test_errors_cover_the_truth_as_often_as_they_claim(relative, monkeypatch):
    monkeypatch.setattr("ocpcore.measurements.fitting.problem._TRIALS_FOR_EACH", 1)
    monkeypatch.setattr("ocpcore.measurements.fitting.problem._STARTS", 0)
    fits = [fit(synthetic(seed=seed, relative=relative), TRUTH) for seed in range(100)]
    for name in "density", "gamma":
        z = np.abs(
            [(one.parameters[name].value - getattr(TRUTH, name)) / one.parameters[name].error for one in fits]
        )
        # 68% and 95%, each give or take 2.5 standard deviations of a count out of 100.
        assert 56 <= (z < 1).sum() <= 80 and (z < 2).sum() >= 90
    assert sum(bool(one.warnings) for one in fits) <= 2


def test_several_series_share_one_fit():
    both = fit([synthetic(seed=1), synthetic(seed=2, points=200)])
    assert [len(residuals) for residuals in both.residuals] == [60, 200]
    assert both.parameters["density"].error < fit(synthetic(seed=1)).parameters["density"].error


def test_a_long_series_gives_the_same_answer():
    value, error = fit(synthetic(points=20_000)).parameters["density"]
    assert abs(value - 0.03) < 3.5 * error < 1e-3


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (synthetic(System(gamma=35, density=0.001), reach=3), {}, "at its bound"),
        (synthetic(reach=0.01), {}, "do not determine"),
        (synthetic(), {"model": "lattice-gas"}, "does not contain"),
        (
            synthetic(model="debye-huckel"),
            {"model": "debye-huckel", "free": ["density", "epsilon"]},
            "do not determine",
        ),
        (synthetic(), {"model": "gouy-chapman-stern", "free": ["density", "epsilon"]}, "does not describe"),
    ],
)
def test_warnings(data, options, words):
    assert words in " ".join(fit(data, **options).warnings)


@pytest.mark.skipif(not MERCURY.exists(), reason="the measurement is not part of this project")
def test_the_theory_does_not_describe_mercury():
    found = fit(
        read(MERCURY).series, System(temperature=298, area_ratio="inf"), free=["density", "gamma", "epsilon"]
    )
    assert "does not describe" in " ".join(found.warnings)


@pytest.mark.parametrize(
    ("data", "free"), [(synthetic(), ["diameter"]), (synthetic(), []), (synthetic(points=3), ["density", "gamma"])]
)
def test_refusals(data, free):
    with pytest.raises(InputError) as caught:
        fit(data, free=free)
    assert caught.value.option == "free"


def test_the_band_of_the_glass_guides():
    assert GUIDES[1].capacitance == pytest.approx((126, 443), abs=0.6)
