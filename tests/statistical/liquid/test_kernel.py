"""The fast kernel against exact energies, and against slow, plain ways of doing the same."""

import json
import math
import re

import numba
import numpy as np
import pytest

from ocpcore.parameters import SUMS
from ocpcore.simulation.jit import random_state, uniform
from ocpcore.simulation.liquid import configuration, contacts, filling, moves, pairs, probes
from ocpcore.simulation.periodic import potential
from tests.support.paths import REFERENCE
from tests.support.wall_energy import wall_energy

ENERGIES = json.loads((REFERENCE / "energies.json").read_text())
# The kernel's unit of length is the depth, which is half the side.
SIDE = 2.0


def mixture(cations, anions, radii=(0.08, 0.12), seed=0):
    """Centres, charges and radii of divalent cations and their anions, with no overlap."""
    radii = np.repeat(radii, [cations, anions])
    positions = filling.scatter(radii, np.random.default_rng(seed))
    assert filling.separate(positions, radii, 10**8)
    return positions.astype(np.float32).astype(float), np.repeat([1.0, -0.5], [cations, anions]), radii


def allowed(positions, radii):
    """For each configuration, whether the spheres keep clear of the walls and of each other."""
    offsets = positions[..., :, None, :] - positions[..., None, :, :]
    offsets[..., :2] -= SIDE * np.round(offsets[..., :2] / SIDE)
    apart = (np.linalg.norm(offsets, axis=-1) >= radii[:, None] + radii) | np.eye(len(radii), dtype=bool)
    return apart.all(axis=(-1, -2)) & (np.abs(positions[..., 2] - 0.5) <= 0.5 - radii).all(axis=-1)


def built(positions, charges, radii, sums):
    """A configuration that is ready to move, and its energy."""
    liquid = configuration.build(positions, charges, radii, int((charges > 0).sum()), sums)
    return liquid, configuration.refresh(liquid)


def sample(liquid, temperature, random, *, step=0.1, steps=0, hops=0, group=1, samples=1):
    heights, tally = np.empty((samples, liquid.size), np.float32), np.zeros((2, 2, 4), np.int64)
    work = moves.sample(
        liquid, temperature, np.full(2, step), steps, np.full(2, hops), np.full(2, group), heights, tally, random
    )
    return work, heights, tally


def energy_table(positions, charges, sums):
    """Half its sum is the energy."""
    x, y, z = positions.T
    dx, dy = x[:, None] - x, y[:, None] - y
    table = potential(dx, dy, z[:, None] - z, SIDE, sums) - potential(dx, dy, z[:, None] + z, SIDE, sums)
    return table * np.outer(charges, charges)


@pytest.mark.parametrize("case", ENERGIES)
def test_energy_matches_the_reference(case):
    table, depth = np.array(case["ions_q_x_y_z"], float), case["side"] / 2
    found = built(table[:, 1:] / depth, table[:, 0], np.zeros(len(table)), "ewald")[1] / depth
    assert found == pytest.approx(case["energy"], abs=1e-5)


@pytest.mark.parametrize("sums", SUMS.options)
@pytest.mark.parametrize("counts", [(1, 1), (6, 10), (7, 10), (60, 90)])
def test_energy_matches_the_plain_sum(sums, counts):
    positions, charges, radii = mixture(*counts, radii=(0.02, 0.04))
    found = built(positions, charges, radii, sums)[1]
    assert found == pytest.approx(wall_energy(charges, positions, SIDE, sums), abs=3e-6 * len(charges))


@pytest.mark.parametrize("sums", SUMS.options)
def test_a_plain_metropolis_walk_takes_the_same_steps(sums):
    positions, charges, radii = mixture(8, 11)
    temperature, step, trials = 0.4, 0.15, 600
    (liquid, _), random = built(positions, charges, radii, sums), random_state(np.random.default_rng(3))
    work, _, tally = sample(liquid, temperature, random.copy(), step=step, steps=trials)

    start = energy = wall_energy(charges, positions, SIDE, sums)
    evaluated = accepted = 0
    for _ in range(trials):
        i, trial = int(uniform(random) * 19), positions.copy()
        trial[i] += [step * (2 * uniform(random) - 1) for _ in range(3)]
        trial[i, :2] %= SIDE
        if allowed(trial, radii):
            evaluated += 1
            new = wall_energy(charges, trial, SIDE, sums)
            if new <= energy or uniform(random) < math.exp((energy - new) / temperature):
                positions, energy, accepted = trial, new, accepted + 1

    assert 100 < accepted < evaluated < trials
    assert tally[moves.STEP].sum(axis=0).tolist() == [trials, evaluated, 0, accepted]
    np.testing.assert_allclose(liquid.ions[:3, :19].T, positions, atol=1e-5)
    assert work == pytest.approx(energy - start, abs=1e-4)


@pytest.mark.parametrize("sums", SUMS.options)
def test_a_plain_metropolis_hastings_walk_takes_the_same_hops(sums):
    """With the textbook ratio of Boltzmann factors and proposals, in which nothing has been cancelled."""
    positions, charges, radii = mixture(8, 11)
    temperature, bouts, efforts = 0.4, 4, np.array([8, 1])
    (liquid, _), random = built(positions, charges, radii, sums), random_state(np.random.default_rng(4))
    work, _, tally = sample(liquid, temperature, random.copy(), hops=24 * bouts, group=6)

    def survey(centres, group, edges):
        """The energy, each ion's chance to be picked, and the density of hops at its height."""
        table, density = energy_table(centres, charges, sums), efforts[np.digitize(centres[group, 2], edges[1:2])]
        weights = density * np.exp((table.sum(axis=1) - table.diagonal() / 2)[group] / temperature)
        return table.sum() / 2, weights / weights.sum(), density

    start, accepted = wall_energy(charges, positions, SIDE, sums), 0
    for groups in bouts * [(range(4), range(4, 8))] + bouts * [(range(8, 13), range(13, 19))]:
        group = groups[int(2 * uniform(random))]
        radius = radii[group[0]]
        edges = np.array([radius, 1.2 * radius, 1 - radius])
        below = np.append(0, np.cumsum(efforts * np.diff(edges)))
        energy, chances, density = survey(positions, group, edges)
        for _ in range(24):
            x, y, share = (uniform(random) for _ in range(3))
            place = [SIDE * x, SIDE * y, np.interp(share * below[-1], below, edges)]
            if not allowed(np.vstack([positions, place]), np.append(radii, radius)):
                continue
            k, trial = np.searchsorted(chances.cumsum(), uniform(random)), positions.copy()
            trial[group[k]] = place
            new, back, new_density = survey(trial, group, edges)
            ratio = math.exp((energy - new) / temperature) * back[k] * density[k] / (chances[k] * new_density[k])
            if 1 - uniform(random) < ratio:
                positions, energy, chances, density, accepted = trial, new, back, new_density, accepted + 1

    hops = tally[moves.HOP].sum(axis=0)
    # Some were carried out and then undone.
    assert 20 < accepted == hops[moves.ACCEPTED] < hops[moves.RANKED] - 2 * bouts
    np.testing.assert_allclose(liquid.ions[:3, :19].T, positions, atol=1e-5)
    assert work == pytest.approx(energy - start, abs=1e-4)


@pytest.mark.parametrize("sums", SUMS.options)
def test_heights_follow_the_boltzmann_distribution(sums):
    """Three ions are few enough to weigh uniformly scattered configurations, with no Markov chain."""
    positions, charges, radii = mixture(2, 1, radii=(0.2, 0.3))
    temperature, rng = 0.4, np.random.default_rng(5)
    scattered = filling.scatter(np.tile(radii, 40_000), rng).reshape(-1, 3, 3)
    x, y, z = scattered[allowed(scattered, radii)].T
    energy = 0.0
    for i, j in zip(*np.triu_indices(3), strict=True):
        dx, dy = x[i] - x[j], y[i] - y[j]
        pair = potential(dx, dy, z[i] - z[j], SIDE, sums) - potential(dx, dy, z[i] + z[j], SIDE, sums)
        energy += charges[i] * charges[j] * pair / (2 if i == j else 1)
    weights = np.exp(-energy / temperature)
    weights /= weights.sum()
    exact = z @ weights
    exact_error = np.sqrt((z - exact[:, None]) ** 2 @ weights**2)

    for kind in ({"steps": 8, "step": 0.2}, {"hops": 3, "group": 2}):
        liquid, _ = built(positions, charges, radii, sums)
        _, heights, _ = sample(liquid, temperature, random_state(rng), samples=30_000, **kind)
        blocks = heights.reshape(40, -1, 3).mean(axis=1, dtype=float)
        error = np.hypot(exact_error, blocks.std(axis=0, ddof=1) / math.sqrt(40))
        assert np.abs((blocks.mean(axis=0) - exact) / error).max() < 3.5
    # Without the images' pull the cations would sit in the middle, so the test has teeth.
    assert (0.5 - exact[0]) / error[0] > 30


@pytest.mark.parametrize("sums", SUMS.options)
def test_a_long_walk_keeps_its_energy_and_makes_no_overlap(sums):
    positions, charges, radii = mixture(70, 100)
    (liquid, _), random = built(positions, charges, radii, sums), random_state(np.random.default_rng(1))
    work, _, tally = sample(liquid, 0.3, random, step=0.05, steps=200, hops=100, group=16, samples=500)
    assert tally[..., moves.ACCEPTED].min() > 20
    moved = liquid.ions[:3, :170].T.astype(float)
    change = wall_energy(charges, moved, SIDE, sums) - wall_energy(charges, positions, SIDE, sums)
    assert work == pytest.approx(change, abs=170 * 2e-5)
    assert allowed(moved, radii - 1e-6)
    fresh, _ = built(moved, charges, radii, sums)
    np.testing.assert_array_equal(liquid.near, fresh.near)
    np.testing.assert_allclose(liquid.ions[pairs.FELT, :170], fresh.ions[pairs.FELT, :170], atol=1e-3)


@pytest.mark.parametrize(("counts", "radii"), [((70, 100), (0.05, 0.1)), ((3, 3), (0.25, 0.03))])
def test_the_index_finds_every_overlap(counts, radii):
    positions, charges, every_radius = mixture(*counts, radii=radii)
    liquid, _ = built(positions, charges, every_radius, "minimum-image")
    points = filling.scatter(np.zeros(2000), np.random.default_rng(6)).astype(np.float32)
    points[:100, 0], points[100:200, 1] = SIDE, 0
    offsets = points[:, None] - positions
    offsets[..., :2] -= SIDE * np.round(offsets[..., :2] / SIDE)
    for species, radius in enumerate(radii):
        expected = (np.linalg.norm(offsets, axis=-1) < every_radius + radius)[:, 1:].any(axis=1)
        found = [contacts.overlaps(liquid.near, liquid.ions, liquid.radii, species, *point, 0) for point in points]
        assert found == expected.tolist()


@pytest.mark.parametrize(("probe", "sums"), [("plane", "ewald"), ("volume", "minimum-image")])
def test_a_probe_reads_the_mean_potential_of_its_sum(probe, sums):
    """The paper's grid of points in the central volume, with the ion anywhere along the wall."""
    rng, count = np.random.default_rng(2), 20_000
    points = rng.uniform([0.5, 0.5, 1 / 2], [1.5, 1.5, 3 / 4], (count, 3))
    dx, dy = (points[:, :2] - SIDE * rng.random((count, 2))).T
    for z in (0.1, 0.6, 0.95):
        read = potential(dx, dy, points[:, 2] - z, SIDE, sums) - potential(dx, dy, points[:, 2] + z, SIDE, sums)
        readings, profile = np.zeros(2), np.zeros((2, 10), np.float32)
        heights = np.array([[z + 1e-6]], np.float32)
        probes.record(heights, 1, probes.response(probe), readings, profile)
        assert abs(readings[0] - read.mean()) < 3.5 * read.std() / math.sqrt(count)
        assert profile.sum() == profile[0, int(10 * z)] == 1


def test_the_pair_loop_is_vectorised():
    # Code from the disk cache cannot be inspected, so compile a copy. LLVM's own language names no processor.
    copy = numba.jit(**configuration.refresh.targetoptions)(pairs.potential.py_func)
    liquid, _ = built(*mixture(2, 2), "ewald")
    copy(liquid.ions, *np.float32([0.1, 0.2, 0.3]), liquid.smeared, True, liquid.terms[0])
    assert re.search(r"@llvm\.sqrt\.(nx)?v\d+f32", copy.inspect_llvm(copy.signatures[0]))
