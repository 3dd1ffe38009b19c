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
from ocpcore.simulation.lattice.methods import flat_histogram, free_energy_fit, smoothing
from ocpcore.simulation.lattice.model import move_plan
from ocpcore.simulation.lattice.model.tables import nearest
from ocpcore.simulation.lattice.simulation import METHODS
from ocpcore.theory import minimized
from tests.support.plain_rounds import advanced

TINY = System(density=1 / 3, temperature=0.1 * System().units.kelvin)


def sampled(lattice, rounds, low, high):
    """μ(M) over a chosen range of M."""
    vars(lattice)["_method"] = METHODS[lattice.method](lattice._cell, low, high)
    run = Run(lattice)
    for _ in range(rounds):
        run = advanced(run)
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


@pytest.mark.long
def test_widom_names_the_states_that_it_cannot_sample(exact):
    """Under exact sums, insertion into this cell is dominated by states too rare to meet."""
    result = sampled(Lattice(TINY, "3x3x2", "ewald", "widom"), 14, 3, 11)
    (warning,) = [warning for warning in result.warnings if "disagree" in warning]
    doubted = [int(count) for count in re.findall(r"\d+", warning)]
    assert len(doubted) <= 4
    assert agree(z_scores(result, exact["ewald"]).drop(doubted), 8 - len(doubted))


def enumerated(lattice, most=8):
    """μ(M) and ⟨E(M + 1)⟩ − ⟨E(M)⟩ from every state with up to `most` ions."""
    tables, heat = lattice._cell.tables, lattice.system.reduced_temperature
    x, y, z = tables.places.T.astype(int)
    pairs = tables.pair[z[:, None], nearest(x - x[:, None], tables.side), nearest(y - y[:, None], tables.side), z]
    groups = []
    for count in range(most + 1):
        sites = np.array(list(itertools.combinations(range(len(z)), count)), dtype=int)
        between = (pairs[sites[:, i], sites[:, j]] for i, j in itertools.combinations(range(count), 2))
        groups.append(tables.single[z[sites]].sum(axis=1) + sum(between))
    free = [-heat * logsumexp(-group / heat) for group in groups]
    mean = [np.sum(group * np.exp((f - group) / heat)) for group, f in zip(groups, free, strict=True)]
    return pd.Series(np.diff(free)), np.diff(mean)


@pytest.mark.parametrize("rungs", [1, 3])
@pytest.mark.parametrize("field", [True, False])
def test_every_design_of_the_sampler_against_enumeration(monkeypatch, field, rungs):
    """With the field and its demon or with sums over the ions, and with a ladder of temperatures or without."""
    for module in move_plan, flat_histogram:
        monkeypatch.setattr(module, "keeps_field", lambda _: field)
        monkeypatch.setattr(
            module, "ladder", lambda cell: cell.system.reduced_temperature * 1.6 ** np.arange(rungs)
        )
    monkeypatch.setattr(flat_histogram, "plan_moves", move_plan.plan_moves.__wrapped__)
    lattice = Lattice(System(density=1 / 12, gamma=1.4, temperature=500), "3x3x4")
    assert agree(z_scores(sampled(lattice, 6, 0, 5), enumerated(lattice, 5)[0]), 5)


def test_a_cold_dense_cell_climbs_its_own_ladder_to_the_exact_answer():
    lattice = Lattice(TINY.replace(temperature=300), "3x3x2")
    result = sampled(lattice, 8, 2, 10)
    assert len(move_plan.ladder(lattice._cell)) > 2
    assert agree(z_scores(result, enumerated(lattice, 10)[0]), 8)


def test_the_network_weighs_its_detours():
    """Exact links, but for one cold link with noise of 3 k_BT: the way round through the warmer rung repairs it."""
    rng = np.random.default_rng(0)
    free, sums = rng.normal(size=(3, 5)), np.ones((16, 3, 5, free_energy_fit.QUANTITIES))
    sums[:, :, :-1, free_energy_fit.INSERTIONS] = np.exp(-np.diff(free, axis=1))
    sums[:, :-1, :, free_energy_fit.WARMER] = np.exp(-np.diff(free, axis=0))
    sums[:, 0, 2, free_energy_fit.INSERTIONS] *= np.exp(rng.normal(0, 3, 16))
    rows = free_energy_fit.pool(sums[None])
    assert abs(free_energy_fit.ion_links(rows)[0, 0, 2] - (free[0, 3] - free[0, 2])) > 0.5
    assert free_energy_fit.free_energies(rows)[0] == pytest.approx(free - free[0, 0], abs=1e-4)


@pytest.mark.long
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
    run = advanced(advanced(Run(Lattice())))
    two, one = (run.result(0.1, run.simulation.system.replace(area_ratio=ratio)) for ratio in (1, math.inf))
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


def test_the_first_points_of_a_slow_run_stay():
    first = advanced(Run(Lattice(System(density=0.1, temperature=150), "14x14x5")))
    states = [len(run.result(1).charge_states) for run in (first, advanced(first))]
    assert states[1] == states[0] == first.simulation._method.high - first.simulation._method.low
    neutral = first.simulation.charges({}, first.states, first.ledger)[0]
    assert len(np.unique(neutral.sites)) == 98


def test_warnings_of_a_shallow_cell_and_of_a_run_that_has_not_mixed():
    warnings = " ".join(advanced(Run(Lattice(System(gamma=4)))).result(0.02).warnings)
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
