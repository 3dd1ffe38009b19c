"""The record of the ions in the store: kept whole, checked, and begun late for a run that had none."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

from ocpcore import InputError, Store
from ocpcore.runs.round import perform_slice
from ocpcore.runs.run import Run
from ocpcore.runs.storage import archive
from tests.support.paths import RELEASED_RUNS
from tests.support.plain_rounds import advanced


def charges(run):
    return run.simulation.charges(run.record, run.states, run.ledger)


def test_a_run_of_format_3_gives_the_result_and_the_ions_that_it_gave_then():
    then = json.loads((RELEASED_RUNS / "format-3.json").read_text("utf-8"))
    run = archive.unpack((RELEASED_RUNS / "format-3.ocprun").read_bytes())
    assert run.result(1).curve == [pytest.approx(point, rel=1e-6, abs=1e-9) for point in then["curve"]]
    assert list(charges(run)) == [row["excess"] for row in then["charges"]]
    for found, row in zip(charges(run).values(), then["charges"], strict=True):
        assert found.sites.tolist() == row["sites"] and found.densities == pytest.approx(row["densities"])
        assert np.nan_to_num(found.correlation) == pytest.approx(row["correlation"])
    assert (advanced(run).record["counted"] >= run.record["counted"]).all()


def test_a_resumed_run_ends_with_the_record_of_an_unbroken_one(small):
    run = advanced(advanced(Run(small)))
    np.testing.assert_equal(advanced(archive.unpack(archive.pack(run))).record, advanced(run).record)


def test_a_run_from_before_records_shows_neutrality_and_gains_the_rest_as_it_goes_on(tmp_path, monkeypatch):
    """Its next round has a piece of format 1."""
    shutil.copy(RELEASED_RUNS / "format-2.sqlite", tmp_path / "runs.sqlite")
    monkeypatch.setattr(archive, "__version__", "1.1.0")
    unfinished, _ = Store(tmp_path).resume("5dc4417395b6a1b4")
    old = unfinished.run
    ((excess, neutral),) = charges(old).items()
    assert (excess, old.record, len(neutral.sites)) == (0, {}, 19) and np.isnan(neutral.correlation).all()
    assert neutral.densities.tolist() == old.result(1).details["layer_densities"]
    unfinished.open()
    batch = unfinished.take(old.simulation.walkers)
    assert unfinished.put(batch, [perform_slice(task, piece, np.inf) for task, piece in batch])
    new = unfinished.finished()
    assert list(charges(new)) == sorted(
        new.simulation.with_area_ratio(np.inf).voltages(new.result(1).charge_states)
    )
    assert new.result(1).curve == [pytest.approx(point) for point in advanced(old).result(1).curve]


@pytest.mark.parametrize(
    ("name", "harm"),
    [
        ("sites", lambda sites: sites + 384),
        ("sites", lambda sites: sites - 1000),
        ("sites", lambda sites: sites[:, :5]),
        ("ions", lambda ions: ions + 1),
        ("layers", lambda layers: layers * np.nan),
    ],
)
def test_a_record_that_is_not_of_its_cell_is_refused(name, harm):
    run = archive.unpack((RELEASED_RUNS / "format-3.ocprun").read_bytes())
    with pytest.raises(InputError, match="damaged"):
        archive.unpack(archive.pack(replace(run, record=run.record | {name: harm(run.record[name])})))
