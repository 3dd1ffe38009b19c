"""The fast kernel against exact energies, and against slow, plain ways of doing the same."""

import json
import math
import re
from pathlib import Path

import numba
import numpy as np
import pytest

from ocpcore.parameters import SUMS
from ocpcore.simulation.jit import random_state, uniform
from ocpcore.simulation.liquid import ewald, filling, kernel, probes
from ocpcore.simulation.periodic import potential, wall_energy

ENERGIES = json.loads((Path(__file__).parents[1] / "reference" / "energies.json").read_text())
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


def sample(ions, cations, count, sums, temperature, step, interval, samples, random):
    heights, tally = np.empty((samples, count), np.float32), np.zeros((3, 3), np.int64)
    work = kernel.sample(
        ions, cations, count, *ewald.tables(sums), temperature, np.full(2, step), 0.2, interval,
        heights, tally, random,
    )  # fmt: skip
    return work, heights, tally


@pytest.mark.parametrize("case", ENERGIES)
def test_energy_matches_the_reference(case):
    table, depth = np.array(case["ions_q_x_y_z"], float), case["side"] / 2
    ions = kernel.arrange(table[:, 1:] / depth, table[:, 0], np.zeros(len(table)))
    found = kernel.energy(ions, len(table), *ewald.tables("ewald")) / depth
    assert found == pytest.approx(case["energy"], abs=1e-5)


@pytest.mark.parametrize("sums", SUMS.options)
@pytest.mark.parametrize("counts", [(1, 1), (6, 10), (7, 10), (60, 90)])
def test_energy_matches_the_plain_sum(sums, counts):
    positions, charges, radii = mixture(*counts, radii=(0.02, 0.04))
    found = kernel.energy(kernel.arrange(positions, charges, radii), len(charges), *ewald.tables(sums))
    assert found == pytest.approx(wall_energy(charges, positions, SIDE, sums), abs=3e-6 * len(charges))


@pytest.mark.parametrize("sums", SUMS.options)
def test_a_plain_metropolis_walk_takes_the_same_path(sums):
    positions, charges, radii = mixture(8, 11)
    temperature, step, moves = 0.4, 0.15, 600
    ions, random = kernel.arrange(positions, charges, radii), random_state(np.random.default_rng(3))
    work, _, tally = sample(ions, 8, 19, sums, temperature, step, moves, 1, random.copy())

    start = energy = wall_energy(charges, positions, SIDE, sums)
    evaluated = accepted = 0
    for _ in range(moves):
        i, hop = int(uniform(random) * 19), uniform(random) < 0.2
        x, y, z = draws = np.array([uniform(random) for _ in range(3)])
        trial = positions.copy()
        anywhere = (SIDE * x, SIDE * y, radii[i] + (1 - 2 * radii[i]) * z)
        trial[i] = anywhere if hop else trial[i] + step * (2 * draws - 1)
        trial[i, :2] %= SIDE
        if allowed(trial, radii):
            evaluated += 1
            new = wall_energy(charges, trial, SIDE, sums)
            if new <= energy or uniform(random) < math.exp((energy - new) / temperature):
                positions, energy, accepted = trial, new, accepted + 1

    assert 100 < accepted < evaluated < moves
    assert tally.sum(axis=0).tolist() == [moves, evaluated, accepted]
    np.testing.assert_allclose(ions[:3, :19].T, positions, atol=1e-5)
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

    ions = kernel.arrange(positions, charges, radii)
    _, heights, _ = sample(ions, 2, 3, sums, temperature, 0.2, 6, 40_000, random_state(rng))
    blocks = heights.reshape(40, -1, 3).mean(axis=1, dtype=float)
    error = np.hypot(exact_error, blocks.std(axis=0, ddof=1) / math.sqrt(40))
    assert np.abs((blocks.mean(axis=0) - exact) / error).max() < 3.5
    # Without the images' pull the cations would sit in the middle, so the test has teeth.
    assert (0.5 - exact[0]) / error[0] > 30


@pytest.mark.parametrize("sums", SUMS.options)
def test_a_long_walk_keeps_its_energy_and_makes_no_overlap(sums):
    positions, charges, radii = mixture(70, 100)
    ions = kernel.arrange(positions, charges, radii)
    work, _, _ = sample(ions, 70, 170, sums, 0.3, 0.05, 200_000, 1, random_state(np.random.default_rng(1)))
    moved = ions[:3, :170].T.astype(float)
    change = wall_energy(charges, moved, SIDE, sums) - wall_energy(charges, positions, SIDE, sums)
    assert work == pytest.approx(change, abs=170 * 2e-5)
    assert allowed(moved, radii - 1e-6)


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
        kernel.record(heights, 1, probes.response(probe), readings, profile)
        assert abs(readings[0] - read.mean()) < 3.5 * read.std() / math.sqrt(count)
        assert profile.sum() == profile[0, int(10 * z)] == 1


@pytest.mark.parametrize(
    ("loop", "last_arguments", "instruction"),
    [
        (kernel.pair_potential, (ewald.tables("ewald").smeared, True), r"@llvm\.sqrt\.(nx)?v\d+f32"),
        (kernel.overlaps, (np.float32(0.1),), r"fcmp [^\n]*<(vscale x )?\d+ x float>"),
    ],
    ids=["energy", "overlap"],
)
def test_the_pair_loops_are_vectorised(loop, last_arguments, instruction):
    # Code from the disk cache cannot be inspected, so compile a copy. LLVM's own language names no processor.
    copy = numba.jit(**loop.targetoptions)(loop.py_func)
    copy(kernel.arrange(*mixture(2, 2)), *np.float32([0.1, 0.2, 0.3]), *last_arguments)
    assert re.search(instruction, copy.inspect_llvm(copy.signatures[0]))
