"""Runs and measurements go where `OCP_DATA_DIR` says, however it is written."""

import pytest

from ocpcore import Store
from ocpcore.measurements.saved_work.work import Upload, Work
from ocpcore.measurements.saved_work.work_store import WorkStore


@pytest.fixture(autouse=True)
def places(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    for name in "HOME", "USERPROFILE":
        monkeypatch.setenv(name, str(tmp_path / "home"))


@pytest.mark.parametrize(
    ("written", "meant"), [("kept", "here/kept"), ("../kept", "kept"), ("~/kept", "home/kept")]
)
def test_a_relative_folder_or_one_at_home(written, meant, tmp_path, monkeypatch):
    monkeypatch.setenv("OCP_DATA_DIR", written)
    WorkStore().save("ann", Work([Upload([("a.csv", b"1,2")])]))
    assert (tmp_path / meant / "measurements" / "ann.ocpdata").exists()
    assert Store().path == Store(written).path == tmp_path / meant / "runs.sqlite"


def test_runs_in_a_folder_named_tilde_are_still_found(tmp_path):
    earlier = tmp_path / "here" / "~" / "kept" / "runs.sqlite"
    earlier.parent.mkdir(parents=True)
    earlier.touch()
    assert Store("~/kept").path == earlier
