"""The estimators, on made-up series whose answers are known."""

import math

import numpy as np
import pytest
from scipy.signal import lfilter

from ocpcore.simulation.estimators import standard_error
from ocpcore.simulation.ledger import Ledger
from ocpcore.simulation.liquid import Liquid, smoothing
from ocpcore.simulation.liquid.averages import potentials
from ocpcore.system import System

BLOCKS, LENGTH = 28, 40


def correlated_blocks(memory, states, rng):
    """Sums and counts over (block, state, replica) of noise that forgets in `memory` samples."""
    keep = math.exp(-1 / memory)
    series = lfilter([1], [1, -keep], rng.normal(size=(3 * BLOCKS * LENGTH, states, 2)), axis=0)
    sums = series[-BLOCKS * LENGTH :].reshape(BLOCKS, LENGTH, states, 2).sum(axis=1)
    return sums, np.full(sums.shape, float(LENGTH))


def made_up_estimate(liquid, potential, noise=1e-7):
    """The estimate of a run in which each state measured `potential(excess)`, in reduced units."""
    rng, ledger = np.random.default_rng(0), Ledger()
    means = np.repeat(potential(np.array(liquid.states, float)), liquid.replicas)
    for _ in range(32):
        sums = {
            "samples": np.ones(liquid.walkers),
            "potential": rng.normal(means, noise),
            "contacts": np.ones((liquid.walkers, 2)),
            "profile": np.ones((liquid.walkers, 2, 5)),
        }
        ledger = ledger.extended(sums, 1, liquid.blocks)
    return liquid.estimate(ledger)


@pytest.mark.parametrize("memory", [0.1, 5, 30])
def test_error_bars_allow_for_correlation(memory):
    rows, _ = potentials(*correlated_blocks(memory, 600, np.random.default_rng(1)))
    scores = rows[0] / standard_error(rows)
    assert abs(scores.std() - 1) < 3.5 * 1.15 / math.sqrt(2 * 600)


@pytest.mark.parametrize(("memory", "mixed"), [(2, True), (60, False)])
def test_a_run_has_mixed_once_its_blocks_outlast_its_memory(memory, mixed):
    _, found = potentials(*correlated_blocks(memory, 20, np.random.default_rng(2)))
    assert found == mixed


def test_replicas_that_are_stuck_apart_widen_the_errors():
    rng = np.random.default_rng(3)
    sums, samples = correlated_blocks(1, 200, rng)
    rows, mixed = potentials(sums + samples * rng.normal(size=(200, 2)), samples)
    assert not mixed
    assert (rows[0] / standard_error(rows)).std() == pytest.approx(1, abs=0.25)


def test_the_local_fit_is_exact_for_a_cubic_on_uneven_states():
    states = np.array([-30, -21, -15, -8, -5, -1, 2, 9, 11, 20, 33], float)
    cubic, at = np.polynomial.Polynomial([1, -2, 0.3, 0.01]), np.append(states, 0)
    value, slope = smoothing.local_fit(states, at)
    assert value @ cubic(states) == pytest.approx(cubic(at))
    assert slope @ cubic(states) == pytest.approx(cubic.deriv()(at))


@pytest.mark.parametrize("area_ratio", [1, 3, math.inf])
@pytest.mark.parametrize("excess", [None, (-6, 6), (0, 5, 9)])
def test_a_helmholtz_layer_has_the_helmholtz_capacitance(area_ratio, excess):
    """Excess cations at z = 1/2 put the bulk 2πσ above the metal."""
    liquid = Liquid(System(valence=3, area_ratio=area_ratio), excess=excess)
    found = made_up_estimate(liquid, lambda excess: -2 * math.pi * excess / 400)
    assert found.zero_voltage["capacitance_over_helmholtz"] == pytest.approx(1, rel=1e-4)
    expected = 44.27 / (1 + 1 / area_ratio)
    assert [row["capacitance_uF_cm2"] for row in found.curve] == pytest.approx(
        [expected] * len(found.curve), rel=1e-3
    )
    last = found.charge_states[-1]
    assert last["potential"] == pytest.approx(-3 * 2 * math.pi * last["excess_cations"] / 400, rel=1e-5)


@pytest.mark.parametrize(("width", "flagged"), [(8, False), (2, True)])
def test_the_smoothing_is_within_two_percent_or_says_so(width, flagged):
    """C falls fivefold as the cations leave. In the paper's cell that takes a width of about 8 ions."""
    liquid = Liquid(System(area_ratio=math.inf))
    found = made_up_estimate(liquid, lambda n: -0.006 * n + 0.024 * width * np.logaddexp(0, -(n + 20) / width))
    excess = np.array(liquid.states[-2:0:-1])
    exact = liquid.system.units.uF_cm2 / 400 / (0.006 + 0.024 / (1 + np.exp((excess + 20) / width)))
    bias = np.abs([row["capacitance_uF_cm2"] for row in found.curve] / exact - 1).max()
    assert (bias > 0.02) == flagged
    assert any("smoothing" in warning for warning in found.warnings) == flagged
    assert np.all(np.diff([row["voltage_V"] for row in found.curve]) > 0)


def test_a_run_that_never_moves_gives_finite_numbers():
    found = made_up_estimate(Liquid(), np.zeros_like, noise=0)
    assert found.curve == []
    assert found.uncertainty == math.inf
    assert all(math.isfinite(row["error"]) for row in found.charge_states)
