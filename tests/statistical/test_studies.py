"""The further lattice studies."""

import math

import numpy as np
import pytest

from ocpcore import System, finite_size, ground_state, pinned_ion
from ocpcore.paper import studies
from ocpcore.runs.run import Run
from ocpcore.simulation.lattice import PinnedIon, pinned
from tests.support.plain_rounds import advanced


def test_extrapolation_finds_a_line_and_its_errors_cover_the_truth():
    rng, x, error = (
        np.random.default_rng(0),
        np.array([0.025, 0.033, 0.05, 0.1]),
        np.array([0.03, 0.02, 0.01, 0.01]),
    )
    limits = [studies.extrapolate(x, 2 + 3 * x + rng.normal(0, error), error) for _ in range(300)]
    z = np.array([(limit["value"] - 2) / limit["error"] for limit in limits])
    assert abs(z.mean()) < 0.2 and 0.75 < z.std() < 1.1
    assert studies.extrapolate([1], [2], [1]) is None


@pytest.mark.long
def test_finite_size_drifts_under_truncated_sums_only(monkeypatch):
    monkeypatch.setattr(studies, "SHAPES", {"slab": ("20x20x10", "30x30x15")})
    exact, truncated = finite_size(System(temperature=1200), precision=0.005)["series"]
    assert exact["limit"]["value"] == pytest.approx(exact["points"][0]["capacitance_over_helmholtz"], rel=0.06)
    assert truncated["limit"]["slope"] > 3 * abs(exact["limit"]["slope"])


def test_the_ground_state_study_extrapolates_its_four_temperatures():
    found = ground_state(System(), cell="14x14x10", precision=0.15)
    kelvins, values = np.array([[p["temperature_K"], p["capacitance_over_helmholtz"]] for p in found["points"]]).T
    errors = np.array([point["error"] for point in found["points"]])
    assert found["converged"] and len(kelvins) == 4
    assert found["limit"]["value"] == pytest.approx(np.polyfit(kelvins, values, 1, w=1 / errors)[1])


def test_the_fit_recovers_a_known_screening_range():
    distance = np.linspace(2, 6, 12)
    assert pinned._screening_range(distance, np.exp(-distance / 4.5) / (2 * distance**3)) == pytest.approx(4.5)


@pytest.mark.long
def test_too_hot_to_screen_a_pinned_ion_shows_its_bare_dipole():
    run = Run(PinnedIon(System(temperature=1e7), sums="minimum-image"))
    for _ in range(4):
        run = advanced(run)
    for point in run.result(1).details["potential"][:5]:
        bare = 1 / point["distance"] - 1 / math.hypot(point["distance"], 1)
        assert point["potential"] == pytest.approx(bare, abs=6e-4 + 4 * point["error"])


def test_the_bulk_screens_a_pinned_ion():
    found = pinned_ion(System(temperature=350), precision=0.15)
    far = next(point for point in found["potential"] if point["distance"] == 5)
    assert 0 < far["potential"] + 3 * far["error"] < 0.6 / (2 * 5**3)
