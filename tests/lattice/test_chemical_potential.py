"""Both methods against exact enumeration and independent runs."""

import itertools
import math
import re

import numpy as np
import pandas as pd
import pytest
from scipy.special import logsumexp

from ocpcore import InputError, Lattice, System, simulate
from ocpcore.runs.run import Run
from ocpcore.simulation.lattice import smoothing
from ocpcore.simulation.lattice.simulation import METHODS
from ocpcore.theory import minimized

TINY = System(density=1 / 3, temperature=0.1 * System().units.kelvin)


def sampled(lattice, rounds, low, high):
    """μ(M) over a chosen range of M."""
    vars(lattice)["_method"] = METHODS[lattice.method](lattice._cell, low, high)
    run = Run(lattice)
    for _ in range(rounds):
        run = run.advanced()
    return run.result(1)


def z_scores(result, exact, floor=1e-6):
    states = pd.DataFrame(result.charge_states).set_index("ions")
    return ((states.chemical_potential - exact) / np.hypot(states.error, floor)).dropna()


def agree(z, count):
    return len(z) == count and z.abs().max() < 4 and np.sqrt(np.mean(z**2)) < 1.7


@pytest.fixture
def exact(reference):
    table = reference("lattice_exact.csv")
    return {sums: rows.set_index("ions").chemical_potential for sums, rows in table.groupby("sums")}


@pytest.mark.parametrize("sums", ["ewald", "minimum-image"])
def test_flat_histogram_in_the_enumerated_cell(exact, sums):
    assert agree(z_scores(sampled(Lattice(TINY, "3x3x2", sums), 4, 0, 18), exact[sums]), 18)


def test_widom_in_the_enumerated_cell(exact):
    result = sampled(Lattice(TINY, "3x3x2", "minimum-image", "widom"), 14, 3, 11)
    assert agree(z_scores(result, exact["minimum-image"]), 8)
    assert not any("disagree" in warning for warning in result.warnings)


def test_widom_names_the_states_that_it_cannot_sample(exact):
    """Under exact sums, insertion into this cell is dominated by states too rare to meet."""
    result = sampled(Lattice(TINY, "3x3x2", "ewald", "widom"), 14, 3, 11)
    (warning,) = [warning for warning in result.warnings if "disagree" in warning]
    doubted = [int(count) for count in re.findall(r"\d+", warning)]
    assert len(doubted) <= 4
    assert agree(z_scores(result, exact["ewald"]).drop(doubted), 8 - len(doubted))


def enumerated(lattice):
    """μ(M) and ⟨E(M + 1)⟩ − ⟨E(M)⟩ from every state of a cell with 12 sites."""
    tables, heat = lattice._cell.tables, lattice.system.reduced_temperature
    x, y, z = tables.places.T.astype(int)
    pairs = tables.pair[z[:, None], x - x[:, None], y - y[:, None], z]
    taken = np.array(list(itertools.product([0, 1], repeat=12)))
    energy = taken @ tables.single[z] + np.einsum("ci,ij,cj->c", taken, pairs, taken) / 2
    groups = [energy[taken.sum(axis=1) == count] for count in range(9)]
    free = [-heat * logsumexp(-group / heat) for group in groups]
    mean = [np.sum(group * np.exp((f - group) / heat)) for group, f in zip(groups, free, strict=True)]
    return pd.Series(np.diff(free)), np.diff(mean)


def test_widom_with_exact_sums_and_binding_in_a_warm_cell():
    lattice = Lattice(TINY.replace(gamma=2.2, temperature=30_000), "2x2x3", method="widom")
    assert agree(z_scores(sampled(lattice, 14, 2, 6), enumerated(lattice)[0]), 4)


def test_binding_and_the_curvature_of_the_energy():
    lattice = Lattice(TINY.replace(gamma=2.2), "2x2x3", target="energy-curvature")
    mu, gain = enumerated(lattice)
    result = sampled(lattice, 4, 0, 8)
    assert agree(z_scores(result, mu), 8)
    curvature, exact = result.details["energy_curvature"], 2 * math.pi / 4 / np.polyfit(range(8), gain, 1)[0]
    assert abs(curvature["capacitance_over_helmholtz"] - exact) < 4 * curvature["error"] < 0.01 * exact


def test_the_papers_cell(reference):
    result = simulate(Lattice(), precision=0.007)
    known = reference("lattice_chemical_potential.csv").set_index("ions").chemical_potential
    z = z_scores(result, known, floor=0.0005)
    assert len(z) == len(known) and z.abs().max() < 3
    assert result.converged and not result.warnings
    curve = pd.DataFrame(result.curve)
    assert curve.capacitance_uF_cm2.to_numpy() == pytest.approx(curve.capacitance_uF_cm2.to_numpy()[::-1])
    assert len(curve) == 41  # it stops with half of the 40 ions gone


@pytest.mark.parametrize("row", range(11))
def test_zero_voltage_and_layers(reference, row):
    known = reference("lattice_zero_voltage.csv").iloc[row]
    system = System(density=known.density, temperature=known.temperature_K)
    slow = known.density == 0.1 and known.temperature_K == 600
    result = simulate(
        Lattice(system, known.cell, known.sums, target="zero-voltage"),
        precision=0.02 if slow else 0.004 if known.cell == "30x30x15" else 0.007,
    )
    found = result.zero_voltage
    allowed = (0.06 if slow else 0.02) * known.capacitance_over_helmholtz + 2 * math.hypot(
        known.error, found["error"]
    )
    assert found["capacitance_over_helmholtz"] == pytest.approx(known.capacitance_over_helmholtz, abs=allowed)
    layers = np.array(known.layer_densities.split(), dtype=float)
    # Behind the first layer of the cold, dense lattice, the layering relaxes more slowly than any of these runs.
    compared = slice(1 if slow else None)
    assert result.details["layer_densities"][compared] == pytest.approx(layers[compared], abs=0.06 * known.density)


def test_one_run_serves_every_area_ratio():
    run = Run(Lattice()).advanced().advanced()
    two, one = (run.result(0.1, ratio) for ratio in (1, math.inf))
    assert one.zero_voltage == pytest.approx(two.zero_voltage)
    mu = {state["ions"]: state["chemical_potential"] for state in one.charge_states}
    voltage = (mu[39] + mu[40] - mu[24] - mu[25]) / 2 * System().units.volt
    point = min(one.curve, key=lambda point: abs(point["voltage_V"] - voltage))
    assert point["voltage_V"] == pytest.approx(voltage)
    assert point["capacitance_uF_cm2"] == pytest.approx(System().units.uF_cm2 / 400 / (mu[25] - mu[24]))


@pytest.mark.parametrize(("density", "kelvin"), [(0.01, 200), (0.01, 600), (0.01, 1200), (0.01, 5000), (0.1, 600)])
def test_smoothing_is_biased_by_under_two_percent(density, kelvin):
    system = System(density=density, temperature=kelvin)
    mu = -minimized.potential_at(system, system.reduced_temperature, np.arange(20 + 500 * density, -40, -1) / 400)
    bias = smoothing.capacitance(mu[None], system.reduced_temperature)[0] * np.diff(mu) - 1
    assert 0 < np.abs(bias).max() < 0.02


def test_error_bars_are_honest():
    def measures(result):
        """At V = 0, and at the steepest part of the collapse, with 10 ions moved."""
        points = result.curve[20], result.curve[30]
        return np.array([[point["capacitance_uF_cm2"], point["error_uF_cm2"]] for point in points]).T

    long_run = measures(simulate(Lattice(), precision=0.004, seed=1000))[0]
    runs = [measures(simulate(Lattice(), precision=0.03, seed=seed)) for seed in range(40)]
    z = np.array([(value - long_run) / error for value, error in runs])
    assert ((np.abs(z) <= 2).sum(axis=0) >= 34).all()
    assert (z.std(axis=0) > 0.6).all()  # and they are not padded


def test_warnings_of_a_shallow_cell_and_of_a_run_that_has_not_mixed():
    warnings = " ".join(Run(Lattice(System(gamma=4))).advanced().result(0.02).warnings)
    assert "too shallow" in warnings and "not mixed" in warnings


@pytest.mark.parametrize(
    ("make", "option"),
    [
        (lambda: Lattice(System(temperature=0)), "temperature"),
        (lambda: Lattice(cell="5000x5000x900"), "cell"),
        (lambda: Lattice(cell="20x10x10"), "cell"),
        (lambda: Lattice(System(density=1e-4)), "cell"),
        (lambda: Lattice(System(density=0.5), "60x60x30"), "cell"),
        (lambda: Lattice(sums="exact"), "sums"),
        (lambda: simulate(Lattice(), precision=math.nan), "precision"),
        (lambda: simulate(Lattice(), max_seconds=1e9), "max_seconds"),
    ],
)
def test_refusals(make, option):
    with pytest.raises(InputError) as caught:
        make()
    assert caught.value.option == option
