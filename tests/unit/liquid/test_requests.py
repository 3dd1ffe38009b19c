"""What a request for a liquid means, and which ones are refused."""

import json
import math
import subprocess
import sys
import tracemalloc
from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.spatial import KDTree

from ocpcore.errors import InputError
from ocpcore.runs.run import Run
from ocpcore.simulation.liquid import LIQUID_PARAMETERS, LIQUID_PRESETS, Liquid, filling
from ocpcore.system import System
from tests.support.paths import ROOT


@pytest.mark.parametrize(
    ("name", "counts", "temperature", "density"),
    [
        ("liquid-2", (222, 222), 0.036, 1 / 8),
        ("liquid-4", (246, 246), 0.036, 1 / 64),
        ("trivalent", (171, 513), 0.11, 1 / 4),
        ("lacl3-0.5m", (151, 453), 0.8618 / 9, 0.065),
        ("lacl3-1.5m", (452, 1356), 0.8618 / 9, 0.195),
    ],
)
def test_presets_are_the_papers_systems(name, counts, temperature, density):
    liquid = LIQUID_PRESETS[name].liquid
    assert liquid.cell.counts(0) == counts
    assert liquid.system.reduced_temperature == pytest.approx(temperature, rel=0.003)
    assert liquid.equivalent_density == pytest.approx(density, rel=0.003)
    assert liquid.bulk_density * liquid.side**3 / 2 == pytest.approx(counts[0], abs=0.5)
    assert liquid.states == tuple(-excess for excess in reversed(liquid.states))


@pytest.mark.parametrize(
    "liquid", [*(preset.liquid for preset in LIQUID_PRESETS.values()), Liquid(excess=(8, -8), probe="volume")]
)
def test_settings_survive_json(liquid):
    assert Liquid(system=liquid.system, **json.loads(json.dumps(liquid.settings()))) == liquid


def test_equal_requests_are_one_run():
    one = Liquid(excess=(-4, 4))
    other = Liquid(System(density=0.3), size_ratio=2, packing=0.5, side=20, excess=[4, -4.0, 4])
    assert one == other
    assert hash(one) == hash(other)
    assert Run(one).key == Run(other).key


def test_every_field_but_the_excess_is_declared():
    declared = {parameter.name for parameter in LIQUID_PARAMETERS}
    assert declared == {field.name for field in fields(Liquid)} - {"system", "excess"}


@pytest.mark.parametrize(
    ("request_", "option", "reason"),
    [
        ({"packing": 0.5, "molarity": 1}, "molarity", "not both"),
        ({"packing": 1.2}, "packing", "cannot be filled"),
        ({"molarity": 30}, "molarity", "cannot be filled"),
        ({"packing": 0}, "packing", "not allowed"),
        ({"size_ratio": math.nan}, "size_ratio", "not allowed"),
        ({"size_ratio": 6}, "side", "too small for ions"),
        ({"molarity": 0.01}, "side", "would hold 0 cations"),
        ({"side": 4000}, "side", "OCP_MAX_SIDE"),
        ({"side": 60}, "side", "OCP_MAX_IONS"),
        ({"excess": (-222,)}, "excess", "no cations"),
        ({"excess": (222,), "charging": "anions"}, "excess", "no anions"),
        ({"excess": (2000,)}, "excess", "does not fit"),
        ({"excess": (10**8,)}, "excess", "OCP_MAX_IONS"),
        ({"excess": ()}, "excess", "1 to 64"),
        ({"excess": "12"}, "excess", "1 to 64"),
        ({"excess": list(range(65))}, "excess", "1 to 64"),
        ({"excess": (0.5,)}, "excess", "whole number"),
        ({"sums": "none"}, "sums", "ewald"),
        ({"system": System(gamma=2)}, "gamma", "give 1"),
        ({"system": System(temperature=0)}, "temperature", "would not move"),
    ],
)
def test_an_impossible_request_is_refused_before_any_allocation(request_, option, reason):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=reason) as refusal:
            Liquid(**request_)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert refusal.value.option == option
    assert peak < 1e6


@pytest.mark.parametrize("charging", ["cations", "anions", "both"])
def test_every_way_of_charging_leaves_the_same_charge(charging):
    cell = replace(LIQUID_PRESETS["trivalent"].liquid, charging=charging).cell
    for excess in (-7, -1, 0, 4):
        assert cell.charges @ cell.counts(excess) == pytest.approx(excess)
    assert cell.counts(4) == {"cations": (175, 513), "anions": (171, 501), "both": (173, 507)}[charging]


@given(
    size_ratio=st.sampled_from([0.3, 2 / 3, 1, 1.3, 2, 4, 10]),
    valence=st.sampled_from([1, 2, 3, 10]),
    ions_across=st.floats(4, 9),
    charging=st.sampled_from(["cations", "anions", "both"]),
)
def test_the_densest_cell_that_is_accepted_can_be_filled(size_ratio, valence, ions_across, charging):
    system, side = System(temperature=1e5, valence=valence), ions_across * max(1, size_ratio)
    liquid = None
    for packing in np.geomspace(8, 0.3, 330):
        try:
            liquid = Liquid(system, size_ratio, packing, side=side, charging=charging)
            break
        except InputError:
            continue
    assume(liquid is not None)
    cell = liquid.cell
    radii = np.repeat(cell.diameters / (2 * cell.depth), cell.counts(max(liquid.states, key=cell.crowding)))
    positions = filling.scatter(radii, np.random.default_rng(0))
    assert filling.separate(positions, radii, 50_000 * len(radii))

    assert np.all(np.abs(positions[:, 2] - 0.5) <= 0.5 - radii)
    tree = KDTree(positions, boxsize=[2, 2, 100])
    gaps = tree.sparse_distance_matrix(tree, 2 * radii.max(), output_type="ndarray")
    assert np.all((gaps["v"] >= radii[gaps["i"]] + radii[gaps["j"]]) | (gaps["i"] == gaps["j"]))


def test_describing_a_liquid_does_not_load_the_compiler():
    script = "import sys, ocpcore.simulation.liquid as m; m.Liquid().walkers; print('numba' in sys.modules)"
    root = ROOT
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True).strip() == "False"
