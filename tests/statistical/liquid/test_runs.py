"""Whole runs of the liquid."""

import copy
import itertools
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.liquid_validation import after, columns, reference_cases
from ocpcore.runs.run import DRIFT_LIMIT, Run
from ocpcore.simulation.liquid import Liquid
from ocpcore.simulation.slices import Slice
from ocpcore.system import System
from tests.support.plain_rounds import advanced, perform

SMALL = Liquid(System(temperature=3000), size_ratio=1.2, packing=0.3, side=10)


def converged(liquid, precision):
    run = Run(liquid)
    for _ in range(200):
        run = advanced(run)
        result = run.result(precision)
        json.dumps(result.to_dict(), allow_nan=False)
        if result.converged:
            return run, result
    pytest.fail("The run did not converge.")


@pytest.fixture(scope="module")
def curve():
    return converged(SMALL, 0.15)


@pytest.mark.parametrize(
    ("case", "rounds"),
    [(0, 12), (1, 16), pytest.param(2, 10, marks=pytest.mark.long)],
    ids=["A/a = 2", "trivalent", "LaCl3"],
)
def test_potentials_match_the_reference(case, rounds):
    liquid, (expected, their_error) = list(reference_cases())[case]
    result = after(liquid, rounds)
    found, error = columns(result.charge_states, "potential", "error")
    assert np.abs((found - expected) / np.hypot(error, their_error)).max() < 3
    assert error.max() < 0.05 * np.ptp(expected)
    assert result.energy_drift < DRIFT_LIMIT / 10


@pytest.mark.long
def test_cations_anions_and_both_give_one_capacitance():
    found = [
        after(Liquid(excess=(-8, 8), charging=charging), 11, seed).zero_voltage
        for seed, charging in enumerate(["cations", "anions", "both"])
    ]
    for one, other in itertools.combinations(found, 2):
        difference = one["capacitance_over_helmholtz"] - other["capacitance_over_helmholtz"]
        assert abs(difference) < 3.5 * np.hypot(one["error"], other["error"])
        assert one["error"] < 0.12 * one["capacitance_over_helmholtz"]


def test_a_symmetric_liquid_has_an_odd_potential():
    result = after(replace(SMALL, size_ratio=1, excess=(-6, 0, 6), charging="both"), 26)
    (low, middle, high), error = columns(result.charge_states, "potential", "error")
    assert abs(middle) < 3.5 * error[1]
    assert abs(low + high) < 3.5 * np.hypot(error[0], error[2])
    assert low > 20 * error[0]


@pytest.mark.long
def test_profiles_hold_every_ion_and_give_the_potential(curve):
    _, result = curve
    for profile, state in zip(result.details["profiles"], result.charge_states, strict=True):
        z, cations, anions = (np.array(profile[name]) for name in ("z", "cations", "anions"))
        slab = SMALL.side**2 * (z[1] - z[0])
        assert slab * np.array([cations.sum(), anions.sum()]) == pytest.approx(
            SMALL.cell.counts(state["excess_cations"])
        )
        assert not cations[z < 0.5].any()
        assert not anions[z > 5 - 0.6].any()
        assert state["cation_coverage"] == pytest.approx(np.pi / 4 * cations[z < 0.5 + 0.25].sum() * slab / 100)
        assert state["anion_coverage"] == pytest.approx(np.pi * 0.36 * anions[z < 0.6 + 0.25].sum() * slab / 100)
        bulk = np.minimum(z[:, None], np.linspace(10 / 4, 30 / 8, 200)).mean(axis=1)
        gauss = -4 * np.pi / 100 * slab * (cations - anions) @ bulk
        # Ions crowd toward the metal within a bin: this is the midpoint rule's error at their contact planes.
        gauss += 4 * np.pi * (z[1] - z[0]) ** 2 / 12 * (cations[z > 0.5][0] - anions[z > 0.6][0])
        assert state["potential"] == pytest.approx(gauss, abs=0.004)


@pytest.mark.long
def test_the_zero_voltage_target_agrees_with_the_curve(curve):
    liquid = replace(SMALL, target="zero-voltage")
    _, result = converged(liquid, 0.15)
    one, other = result.zero_voltage, curve[1].zero_voltage
    assert liquid.walkers < SMALL.walkers
    assert result.relative_error == pytest.approx(one["error"] / one["capacitance_over_helmholtz"])
    difference = one["capacitance_over_helmholtz"] - other["capacitance_over_helmholtz"]
    assert abs(difference) < 3.5 * np.hypot(one["error"], other["error"])


@pytest.mark.parametrize("excess", [(0,), (5,), (2, 8), (-8, -2), (-4, 4)])
def test_any_list_of_states_converges(excess):
    _, result = converged(replace(SMALL, excess=excess, sums="minimum-image"), 0.1)
    assert tuple(row["excess_cations"] for row in result.charge_states) == excess
    assert (result.zero_voltage is not None) == (excess == (-4, 4))


@pytest.mark.long
def test_the_snapshot_is_of_the_neutral_cell(curve):
    snapshot = SMALL.snapshot(curve[0].states, 0)
    assert tuple(map(len, snapshot)) == SMALL.cell.counts(0)
    for centres, diameter in zip(snapshot, (1, 1.2), strict=True):
        assert np.all(np.abs(centres[:, :2] - 5) <= 5)
        assert np.all(np.abs(centres[:, 2] - 2.5) <= 2.5 - diameter / 2 + 1e-6)


@pytest.mark.long
def test_a_round_is_pure_and_the_same_on_threads(curve):
    run, _ = curve
    before = copy.deepcopy(run.states)
    with ThreadPoolExecutor(2) as pool:
        threaded = run.extended(list(pool.map(perform, run.tasks())))
    np.testing.assert_equal(run.states, before)
    alone = advanced(run)
    np.testing.assert_equal(threaded.states, alone.states)
    np.testing.assert_equal(threaded.ledger.blocks, alone.ledger.blocks)


def test_a_large_cell_is_filled_over_several_rounds():
    liquid, state, chunks = Liquid(size_ratio=1, packing=0.85, side=24), {}, 0
    while chunks < 50:
        chunk = liquid.advance(0, chunks, state, {}, np.random.default_rng(chunks), Slice())
        state, chunks = chunk.state, chunks + 1
        if chunk.moves:
            break
    assert 1 < chunks < 50


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [({"probe": "volume"}, "do not feel"), ({"size_ratio": 2}, "shallow"), ({"packing": 0.02}, "shallow")],
)
def test_a_doubtful_measurement_carries_a_warning(changes, phrase):
    assert any(phrase in warning for warning in after(replace(SMALL, **changes), 1).warnings)
    assert not any(phrase in warning for warning in after(SMALL, 1).warnings)
