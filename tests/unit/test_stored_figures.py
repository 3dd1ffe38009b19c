"""The results that ship with the package still match the code."""

import json

import numpy as np
import pandas as pd
import pytest

from ocpcore import Result, simulate
from ocpcore.paper import lattice_sums, stored
from ocpcore.paper.claim import Claim
from ocpcore.paper.claims import all_claims
from ocpcore.paper.simulations import SETS
from ocpcore.runs.run import Run
from ocpdash.cli import main


@pytest.mark.parametrize("name", SETS)
def test_stored_results_are_those_of_the_listed_simulations(name):
    for result, simulation in zip(stored.results(name), SETS[name].simulations(), strict=True):
        # A result lacks the parameters that are newer than it is, and stands for their defaults.
        settings = {name: value for name, value in result.parameters.items() if name in simulation.settings()}
        assert result.parameters.items() <= Run(simulation).result(1).parameters.items()
        assert result.system == simulation.system
        assert type(simulation)(result.system, **settings).settings() == simulation.settings()


@pytest.mark.parametrize("name", SETS)
def test_stored_results_are_finished_runs_of_todays_samplers(name):
    for result, simulation in zip(stored.results(name), SETS[name].simulations(), strict=True):
        assert result.converged and result.sampler_revision == simulation.revision


def test_a_result_stored_before_samplers_had_revisions_still_opens():
    fields = stored.results("profile")[0].to_dict()
    del fields["sampler_revision"]
    assert Result(**fields).sampler_revision == 1


def z_scores(one, other, value):
    """Another CPU may round differently and then sample other moves, so the comparison is statistical."""
    one, other = pd.DataFrame(one), pd.DataFrame(other)
    assert len(one) == len(other) > 0
    return (one[value] - other[value]).abs() / np.hypot(one.error, other.error)


def test_the_command_makes_a_stored_set_again(tmp_path):
    with pytest.raises(SystemExit) as end:
        main(["figures", "--only", "lattice-interface", "--fresh", "--output", str(tmp_path)])
    (again,) = json.loads((tmp_path / "lattice-interface.json").read_text())["results"]
    (shipped,) = stored.results("lattice-interface")
    assert end.value.code == 0 and again["seed"] == shipped.seed
    assert z_scores(again["charge_states"], shipped.charge_states, "chemical_potential").max() < 4


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "index"), [("lattice-temperature", 7), ("finite-size-600", 3), ("liquid-temperature", 7)]
)
def test_a_sample_gives_the_same_again(name, index):
    again, shipped = (
        simulate(SETS[name].simulations()[index], precision=SETS[name].precision),
        stored.results(name)[index],
    )
    assert z_scores([again.zero_voltage], [shipped.zero_voltage], "capacitance_over_helmholtz").max() < 4


def test_lattice_sums_against_known_constants():
    assert lattice_sums.triangular_sum(3) == pytest.approx(11.0342 * 0.75**0.75, rel=1e-4)
    assert lattice_sums.wigner_energy() == pytest.approx(-0.895929 * (4 * np.pi / 3) ** (1 / 3), rel=1e-5)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (Claim("", "", 2.0, 2.05), "agrees"),
        (Claim("", "", 2.0, 2.3, 0.2), "agrees"),
        (Claim("", "", 2.0, 2.3), "roughly agrees"),
        (Claim("", "", 2.0, 1.46, 0.02), "disagrees"),
        (Claim("", "", 2.0, 3.0, 0.9), "undecided"),
        (Claim("", "", 10, 32, relation="≤"), "disagrees"),
        (Claim("", "", 1, 1.2, relation="≥"), "agrees"),
    ],
)
def test_verdicts(claim, verdict):
    assert claim.verdict == verdict


def test_the_table_has_a_finite_number_for_every_claim_and_shows_the_misprints():
    assert all(np.isfinite([claim.ours, claim.error]).all() for claim in all_claims())
    assert [claim.verdict for claim in all_claims() if claim.where == "Eq. 65"] == ["disagrees", "agrees"]
