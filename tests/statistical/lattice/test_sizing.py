"""The cell `auto`, and what is said of cells and systems that do not suit."""

import itertools
import math

import pytest

from ocpcore import InputError, Lattice, System, simulate, sweep
from ocpcore.parameters import DENSITY, GAMMA, TEMPERATURE
from ocpcore.runs.run import Run
from ocpcore.simulation.lattice import CELL
from ocpcore.simulation.lattice.model import sizing
from ocpcore.simulation.lattice.model.cell import removable_ions
from ocpcore.theory.closed_forms import bound_density


def test_the_papers_system_gets_the_papers_cell_and_shares_its_run():
    chosen = Lattice(System(area_ratio=math.inf), " Auto")
    assert Run(chosen).result(1).parameters["cell"] == "20x20x10"
    assert Run(chosen).key == Run(Lattice()).key


@pytest.mark.parametrize("density", [*DENSITY.stops[::6], DENSITY.stops[-1], DENSITY.low, DENSITY.high])
def test_everywhere_a_cell_shows_the_collapse_or_a_setting_that_works_is_named(density):
    for gamma, kelvin in itertools.product((*GAMMA.stops[::39], 8), (0, 40, 150, 600, 3000, TEMPERATURE.stops[-1])):
        system = System(density=density, gamma=gamma, temperature=kelvin)
        other = sizing.nearest_workable(system)
        works = Lattice(other, "auto")
        assert not works.hindrance() and removable_ions(works._cell) >= 12, system
        assert not any("shallow" in words or "whole ions" in words for words in works.cautions()), system
        if other.reduced_temperature < 0.1 and other.density <= 0.3:
            assert removable_ions(works._cell) > bound_density(other) * works._cell.area, system
        if other != system and kelvin:
            try:
                words = Lattice(system, "auto").hindrance()
            except InputError as error:
                words = error.reason
            assert f"The nearest setting that works is {sizing.changes(system, other)}." in words


def test_the_nearest_setting_moves_one_slider_by_as_little_as_it_can():
    dilute = sizing.nearest_workable(System(density=1e-4))
    before = DENSITY.stops[DENSITY.stops.index(dilute.density) - 1]
    assert dilute == System(density=dilute.density)
    with pytest.raises(InputError, match="No allowed cell serves"):
        Lattice(System(density=before), "auto")
    assert sizing.nearest_workable(System(density=0.3, temperature=500)) == System(density=0.25, temperature=500)


def test_a_cold_dense_cell_has_room_for_the_checkerboard_of_its_cathode():
    for density in (0.07, 0.12, 0.15, 0.17, 0.25):
        assert CELL.lengths(Lattice(System(density=density, gamma=3.5), "auto").shape)[0] % 2 == 0


def test_the_hosts_limits_bound_the_choice(monkeypatch):
    cold = System(temperature=150)
    assert CELL.lengths(Lattice(cold, "auto").shape)[0] > 30 and not Lattice(cold, "auto").cautions()
    monkeypatch.setenv("OCP_MAX_SIDE", "24")
    assert CELL.lengths(Lattice(cold, "auto").shape)[0] <= 24
    assert "narrow" in Lattice(cold, "auto").cautions()[0]
    monkeypatch.setenv("OCP_MAX_SIDE", "4")
    with pytest.raises(InputError, match="a side of 4"):
        Lattice(cold, "auto")


def test_a_sweep_chooses_a_cell_for_each_system():
    table = sweep(Lattice(System(temperature=3000), "auto"), {"density": [0.01, 0.1], "gamma": [4]}, precision=0.2)
    runs = table.groupby("density")
    assert runs.cell.first().nunique() == 2 and runs.size().min() >= 25 and table.converged.all()
    assert (table.warnings == "").all()


def zero_voltage(system, cell):
    result = simulate(Lattice(system, cell, target="zero-voltage"), precision=0.008)
    return *result.zero_voltage.values(), result.warnings


@pytest.mark.long
@pytest.mark.parametrize("system", [System(density=0.001), System(density=0.1, gamma=4)], ids=["dilute", "dense"])
def test_the_chosen_cell_agrees_with_a_wider_and_a_deeper_one(system):
    side, depth = CELL.lengths(Lattice(system, "auto").shape)
    own, error, warnings = zero_voltage(system, "auto")
    assert not warnings
    for cell in f"{round(side * 2**0.5)}x{round(side * 2**0.5)}x{depth}", f"{side}x{side}x{depth * 4 // 3 + 1}":
        other, its_error, _ = zero_voltage(system, cell)
        assert own == pytest.approx(other, abs=0.02 * other + 2 * math.hypot(error, its_error))


def test_a_cell_that_is_too_narrow_is_off_by_no_more_than_its_run_warns():
    system = System(density=0.1, gamma=4)
    (narrow, _, warnings), (wide, *_) = zero_voltage(system, "8x8x5"), zero_voltage(system, "auto")
    assert 0.04 < abs(narrow / wide - 1) < sizing.ripple(system, 8)
    assert f"up to about {sizing.ripple(system, 8):.0%}" in warnings[0]
