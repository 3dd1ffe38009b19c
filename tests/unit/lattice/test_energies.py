"""The periodic sums and the kernels' bookkeeping, against plain sums."""

import itertools
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

import ocpcore
from ocpcore import Lattice, System, simulate
from ocpcore.runs.run import Run
from ocpcore.simulation.lattice.kernels import energies
from ocpcore.simulation.lattice.kernels.walker import Walker
from ocpcore.simulation.lattice.model.cell import make_cell
from ocpcore.simulation.lattice.model.tables import TAKEN
from tests.support.paths import REFERENCE
from tests.support.plain_rounds import advanced
from tests.support.wall_energy import wall_energy

CASES = json.loads((REFERENCE / "energies.json").read_text())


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
    before = cell.random_sites(9, rng)
    one = Walker(cell, before, rng)
    one.hop(5000)
    sites = one.ions.sites
    assert set(sites) != set(before) and len(set(sites)) == 9
    assert one.energy * one.quantum == pytest.approx(plain_energy(cell, sites), abs=1e-5)
    empty = next(site for site in range(cell.sites) if site not in sites)
    gain = plain_energy(cell, np.append(sites, empty)) - plain_energy(cell, sites)
    assert one.ions.field[empty] * one.quantum == pytest.approx(gain, abs=1e-6)


@numba.njit
def move(ions, count, ion, site, energy):
    energies.move(ions, count, ion, site, energy)


@pytest.mark.parametrize("shape", ["5x5x3", "7x7x5", "8x8x4"])
def test_sums_over_ions_give_exactly_what_the_field_does(shape):
    """Through 300 insertions, hops and deletions. The shapes leave every kind of remainder in a vector."""
    cell, rng = make_cell(System(density=0.15, gamma=2), shape, "ewald"), np.random.default_rng(2)
    start = cell.random_sites(cell.neutral, rng)
    both, count = [Walker(cell, start, rng, cell.neutral + 30, field).ions for field in (True, False)], cell.neutral
    for _ in range(300):
        site, ion, kind = int(rng.integers(cell.sites)), int(rng.integers(count)), rng.integers(3)
        energy, same = (energies.energy_at(ions, count, site) for ions in both)
        assert energy == same
        for ions in both if energy < TAKEN else ():
            if kind == 0 and count < cell.neutral + 30:
                move(ions, count, count, site, energy)
            elif kind == 1 and count > 2:
                move(ions, count, ion, energies.NOWHERE, 0)
            else:
                move(ions, count, ion, site, energy - energies.share_of(ions, ion, site))
        count = int((both[0].field >= TAKEN).sum())
        kept, summed = ([energies.energy_of(ions, ion) for ion in range(count)] for ions in both)
        assert kept == summed


@pytest.mark.parametrize(("density", "cell", "table"), [(0.1, "6x6x4", "shifted"), (0.02, "8x8x6", "folded")])
def test_a_run_notices_a_wrong_running_energy(density, cell, table):
    lattice = Lattice(System(density=density, gamma=1.25, temperature=2000), cell)
    assert simulate(lattice, precision=0.1).energy_drift < 1e-6
    table = getattr(lattice._cell.tables, table)
    table[table < 2**29] //= 2
    result = advanced(advanced(Run(lattice))).result(0.1)
    assert any("fresh sum" in warning for warning in result.warnings)


@pytest.mark.long
def test_an_edit_to_a_constant_in_another_file_is_compiled_anew(tmp_path):
    """Numba itself looks only at the kernel's own file."""
    package = shutil.copytree(Path(ocpcore.__file__).parent, tmp_path / "ocpcore") / "simulation"
    (package / "probe.py").write_text(
        "from ocpcore.simulation.jit import kernel\n"
        "from ocpcore.simulation.lattice.model.tables import OWN\n"
        "from ocpcore.simulation.liquid.ewald import FAR_PLANE\n"
        "@kernel\ndef read():\n    return OWN, FAR_PLANE\n"
    )

    def compiled():
        command = [sys.executable, "-B", "-c", "from ocpcore.simulation.probe import read; print(*read())"]
        settings = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}
        return subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True).stdout.split()

    assert compiled()[0] == str(2**30)
    for index, (file, line) in enumerate(
        [("lattice/model/tables.py", "OWN = 7"), ("liquid/ewald.py", "FAR_PLANE = 7")]
    ):
        with (package / file).open("a", encoding="utf-8") as source:
            source.write(f"\n{line}\n")
        assert compiled()[index] == "7"
