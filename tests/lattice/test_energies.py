"""The periodic sums and the kernels' bookkeeping, against plain sums."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from ocpcore import Lattice, System, simulate
from ocpcore.simulation.lattice import kernels
from ocpcore.simulation.lattice.cell import make_cell
from ocpcore.simulation.lattice.walker import Walker
from ocpcore.simulation.periodic import wall_energy

CASES = json.loads((Path(__file__).parents[1] / "reference" / "energies.json").read_text())


@pytest.mark.parametrize("case", CASES)
def test_exact_energies_at_a_metal_wall(case):
    ions = np.array(case["ions_q_x_y_z"])
    assert wall_energy(ions[:, 0], ions[:, 1:], case["side"], "ewald") == pytest.approx(case["energy"], abs=1e-5)


def plain_energy(cell, sites):
    """Eq. 66 over ions and background alike, less the background's own energy."""
    places = np.array(list(itertools.product(range(cell.side), range(cell.side), range(cell.depth)))) + 0.5
    background = np.full(cell.sites, -cell.neutral / cell.sites)
    charges = background + np.isin(np.arange(cell.sites), sites)
    binding = -(cell.system.gamma - 1) / 2 * np.sum(places[sites, 2] == 0.5)
    total, empty = (wall_energy(q, places, cell.side, cell.sums) for q in (charges, background))
    return total - empty + binding


@pytest.mark.parametrize("sums", ["ewald", "minimum-image"])
@pytest.mark.parametrize("shape", ["4x4x3", "5x5x4"])
def test_running_energy_and_field_after_many_hops(sums, shape):
    cell, rng = make_cell(System(density=0.15, gamma=2.5, temperature=3000), shape, sums), np.random.default_rng(1)
    sites = cell.random_sites(9, rng)
    before, ions = sites.copy(), Walker(cell, sites, rng)
    ions.energy += kernels.hop(*ions.arguments, sites, 5000, sites[:0], 0.0, np.zeros((2, 0)), np.zeros(0))[0]
    assert set(sites) != set(before) and len(set(sites)) == 9
    assert ions.energy * ions.quantum == pytest.approx(plain_energy(cell, sites), abs=1e-5)
    empty = next(site for site in range(cell.sites) if site not in sites)
    gain = plain_energy(cell, np.append(sites, empty)) - plain_energy(cell, sites)
    assert ions.field[empty] * ions.quantum == pytest.approx(gain, abs=1e-6)


def test_a_run_notices_a_wrong_running_energy():
    lattice = Lattice(System(density=0.1, gamma=1.25, temperature=2000), "6x6x4")
    assert simulate(lattice, precision=0.1).energy_drift < 1e-6
    table = lattice._cell.tables.shifted
    table[table < 2**29] //= 2
    result = simulate(lattice, precision=0.1, max_seconds=0.2)
    assert any("fresh sum" in warning for warning in result.warnings)
