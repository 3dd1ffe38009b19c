"""The record of the ions and their film, against exact enumeration, plain sums and the ideal gas."""

import itertools
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from ocpcore import Lattice, System, limits
from ocpcore.runs.run import Run
from ocpcore.runs.storage import archive
from ocpcore.simulation.lattice.kernels import recorder
from ocpcore.simulation.lattice.kernels.walker import Walker
from ocpcore.simulation.lattice.recording import film, records
from ocpcore.simulation.lattice.simulation import METHODS
from ocpcore.simulation.slices import Slice
from tests.support.plain_rounds import advanced

KELVIN = System().units.kelvin
TINY = System(density=3 / 32, gamma=2.5, temperature=0.06 * KELVIN)  # three ions on 4 × 4 × 2 sites


def after(lattice, rounds, **method):
    """A run, with some of its method's fields replaced."""
    lattice = replace(lattice)
    vars(lattice)["_method"] = replace(lattice._method, **method)
    run = Run(lattice, 3)
    for _ in range(rounds):
        run = advanced(run)
    return run


def charges(run):
    return run.simulation.charges(run.record, run.states, run.ledger)


def separation(a, b, side):
    """The nearest copy's distance along the metal."""
    return math.hypot(*(min(abs(p - q), side - abs(p - q)) for p, q in zip(a[:2], b[:2], strict=True)))


def enumerated(cell, count):
    """Every state's Boltzmann weight gives the ions per site in each layer, and g at r = 1, √2 and 2."""
    tables, places = cell.tables, cell.tables.places.tolist()
    layers, pairs, total = np.zeros(cell.depth), Counter(), 0.0
    for ions in itertools.combinations(places, count):
        energy = sum(tables.single[z] for *_, z in ions)
        for a, b in itertools.combinations(ions, 2):
            dx, dy = (min(abs(a[axis] - b[axis]), cell.side - abs(a[axis] - b[axis])) for axis in (0, 1))
            energy += tables.pair[a[2], dx, dy, b[2]]
        weight = math.exp(-energy / cell.system.reduced_temperature)
        total += weight
        for *_, z in ions:
            layers[z] += weight
        for a, b in itertools.combinations([ion for ion in ions if ion[2] == 0], 2):
            pairs[separation(a, b, cell.side)] += weight
    neighbours = {1: 4, math.sqrt(2): 4, 2: 2}  # of the 15 other sites
    return layers / total / cell.area, [pairs[r] / pairs.total() * 15 / sites for r, sites in neighbours.items()]


@pytest.mark.parametrize(("method", "rounds"), [("flat-histogram", 3), ("widom", 2)])
def test_layers_and_pairs_at_each_charge_are_those_of_every_state(method, rounds, monkeypatch):
    monkeypatch.setattr(records, "interval", lambda *_: 7)
    lattice = Lattice(TINY, "4x4x2", method=method)
    run = after(lattice, rounds, low=1, high=5, recorded=range(2, 5))
    assert type(run.simulation._method) is METHODS[method] and list(charges(run)) == [-1, 0, 1]
    for excess, found in charges(run).items():
        densities, correlation = enumerated(lattice._cell, 3 + excess)
        assert found.radii == pytest.approx([1, math.sqrt(2), 2]) and np.ptp(correlation) > 0.5
        assert found.densities == pytest.approx(densities, abs=0.002)
        assert found.correlation == pytest.approx(correlation, abs=0.05)


def test_a_cell_with_a_ladder_records_its_own_temperature_alone():
    lattice = Lattice(System(density=0.1, temperature=300), "12x12x5")
    run = after(lattice, 4)
    assert len(lattice._method._heats) > 1
    # The ledger's own sums at neutrality take every sweep on the coldest rung.
    assert charges(run)[0].densities == pytest.approx(run.result(1).details["layer_densities"], abs=0.003)
    assert charges(run)[0].correlation[0] < 0.02


@pytest.mark.parametrize("side", [9, 16])
def test_a_sample_counts_what_a_plain_loop_does(side):
    cell, rng = (
        Lattice(System(density=0.2, temperature=3000), f"{side}x{side}x3")._cell,
        np.random.default_rng(side),
    )
    sites, ring = cell.random_sites(cell.neutral, rng), records.rings(side)
    notes = recorder.begin(cell, range(cell.neutral, cell.neutral + 1), 0, cell.neutral, 1, Slice())
    recorder.sample(Walker(cell, sites, rng).ions, len(sites), notes, 0, True)
    centres = cell.centres(sites)
    distances = [separation(a, b, side) for a, b in itertools.combinations(centres[centres[:, 2] < 1], 2)]
    rings = Counter(r if r < 3.2 else round(2 * r) / 2 + 1e-9 for r in distances if r <= side / 2)
    found = {radius: count for radius, count in zip(ring.radii[:-1], notes.pairs[0], strict=False) if count}
    assert list(found.values()) == [rings[r] for r in sorted(rings)] and notes.pairs.sum() == len(distances)
    assert list(found) == pytest.approx(sorted(rings), abs=0.25)
    assert notes.layers[0].tolist() == [(centres[:, 2] == z + 0.5).sum() for z in range(3)]


def test_ions_too_hot_to_feel_each_other_have_no_order_and_cold_ones_do():
    hot = after(
        Lattice(System(density=0.2, temperature=500 * KELVIN), "8x8x3"), 8, low=37, high=39, recorded=range(38, 39)
    )
    assert charges(hot)[0].correlation == pytest.approx(1, abs=0.03)
    assert charges(hot)[0].densities == pytest.approx(38 / 192, rel=0.02)
    warm, cold = (charges(after(Lattice(System(temperature=kelvin)), 5))[0] for kelvin in (600, 150))
    near = warm.radii < 3.2
    assert cold.correlation[near].mean() < warm.correlation[near].mean() / 2
    assert cold.correlation.max() > warm.correlation.max() + 0.05


@pytest.mark.parametrize(
    "lattice",
    [
        Lattice(),
        Lattice(System(density=0.3, temperature=3000), "6x6x4"),
        Lattice(System(density=0.05, temperature=2500), "8x8x6", method="widom"),
    ],
    ids=["dilute", "dense", "widom"],
)
def test_recording_changes_no_number(lattice, numbers, monkeypatch):
    monkeypatch.setattr(METHODS["widom"], "_trials", 10_000)
    on, off = after(lattice, 2), after(lattice, 2, recorded=range(0))
    assert on.record["samples"].all() and not off.record
    np.testing.assert_equal((on.states, on.ledger.blocks, on.drift), (off.states, off.ledger.blocks, off.drift))
    assert numbers(on.result(1)) == numbers(off.result(1))
    for excess, found in charges(on).items():
        assert len(set(found.sites)) == len(found.sites) == lattice._cell.neutral + excess
        assert found.densities.sum() * lattice._cell.area == pytest.approx(len(found.sites))


@pytest.mark.parametrize("area_ratio", [0.4, 1, 3, math.inf])
def test_each_charge_has_the_voltage_of_its_point_on_the_curve(small, area_ratio):
    result = advanced(advanced(Run(small))).result(1, small.system.replace(area_ratio=area_ratio))
    volts = small.with_area_ratio(area_ratio).voltages(result.charge_states)
    mu = {state["ions"] - 19: state["chemical_potential"] for state in result.charge_states}

    def potential(excess):
        whole = list(mu)[1:]
        return np.interp(excess, whole, [-(mu[m - 1] + mu[m]) / 2 for m in whole]) * small.system.units.volt

    assert volts == pytest.approx({one: potential(one) - potential(-one / area_ratio) for one in volts})
    assert volts[0] == 0 and volts[-1] > 0 > volts[1] and len(result.curve) > 5
    for point in result.curve:  # interpolated over fewer charges, so the last digit may differ
        assert point["voltage_V"] in [pytest.approx(one, rel=1e-13) for one in volts.values()]


@pytest.mark.parametrize(("shape", "kelvin"), [("64x64x40", 600), ("64x64x40", 1e5), ("64x64x4", 1e5)])
def test_the_record_of_the_largest_cell_is_bounded(shape, kelvin):
    """Every row is filled with random numbers, which the store cannot compress."""
    side, _, depth = map(int, shape.split("x"))
    assert side == limits.CELL_SIDE.value and depth <= limits.CELL_DEPTH.value
    lattice = Lattice(System(density=limits.IONS.value / side**2 / depth, temperature=kelvin), shape)
    cell, method, rng = lattice._cell, lattice._method, np.random.default_rng(0)
    assert cell.neutral in method.recorded and len(method.recorded) >= 20
    assert method.recorded[0] - method.low <= method.recorded.step >= method.high - method.recorded[-1]
    parts = []
    for window in range(method.windows):
        notes = recorder.begin(cell, method.recorded, *method._window(window), 1, Slice())
        for sums in (notes.samples, notes.layers, notes.pairs):
            sums[...] = rng.random(sums.shape)
        notes.sites[...] = rng.integers(cell.sites, size=notes.sites.shape)
        parts.append(recorder.noted(notes))
    record = {}
    for step in range(3):
        record = lattice.recorded(record, parts, step)
        assert record["samples"].all() and sum(array.nbytes for array in record.values()) < 2.3e6
    assert sum(array.nbytes for part in parts for array in part.values()) < 2.3e6
    assert len(archive.pack(Run(lattice, record=record))) < 2.3e6


def test_a_record_with_no_room_for_every_charge_has_the_same_rows_for_the_rest(monkeypatch):
    monkeypatch.setattr(records, "interval", lambda *_: 5)
    whole = after(Lattice(), 2)
    monkeypatch.setattr(records, "MOST_SITES", 1000)
    method = whole.simulation._method
    sparse = after(Lattice(), 2, recorded=records.recorded_ions(method.cell, method.low, method.high))
    assert list(charges(sparse)) == list(range(-18, 22, 3)) and sparse.record["sites"].size <= 1000
    for excess, found in charges(sparse).items():
        np.testing.assert_equal(vars(found), vars(charges(whole)[excess]))


def played(made):
    sites = made.start.copy()
    for moved, places in made.frames:
        sites[moved] = places
        yield sites.copy()


def test_a_films_frames_are_states_of_the_cell_in_their_true_proportions():
    cell, rng = Lattice(TINY, "4x4x2")._cell, np.random.default_rng(1)
    sites, frames = cell.random_sites(4, rng), []
    for _ in range(15):
        frames += played(film.film(cell, sites, rng))
        sites = frames[-1]
    assert len(frames) == 15 * film.FRAMES and all(len(set(frame)) == 4 for frame in frames)
    bound = np.mean(np.array(frames) % cell.depth == 0) * 4 / cell.area
    assert bound == pytest.approx(enumerated(cell, 4)[0][0], abs=0.004)


def test_a_film_starts_from_its_configuration_and_is_bounded_hot_or_cold():
    hot, cold = (Lattice(System(density=0.3, temperature=kelvin), "20x20x10")._cell for kelvin in (1e6, 40))
    sites = hot.random_sites(hot.neutral, np.random.default_rng(0))
    before = sites.copy()
    made, again = (film.film(hot, sites, np.random.default_rng(1)) for _ in range(2))
    np.testing.assert_equal((made.start, sites, made.frames), (before, before, again.frames))
    hops = sum(len(moved) for moved, _ in made.frames)
    assert 0.5 * film.FRAMES * film.MOST_HOPS < hops <= film.FRAMES * film.MOST_HOPS + made.steps
    assert all(len(set(frame)) == len(sites) for frame in played(made))
    for seed in range(3):
        *_, sites = played(frozen := film.film(cold, sites, np.random.default_rng(seed)))
    assert made.steps < frozen.steps <= film.MOST_STEPS
