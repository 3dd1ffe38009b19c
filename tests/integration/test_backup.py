"""`ocp-explorer backup` and `restore`."""

import io
import json
import random
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest

from ocpcore import InputError, Store
from ocpcore.backup import back_up, restore
from ocpcore.data_folder import with_server
from ocpcore.measurements.saved_work.work import Upload, Work
from ocpcore.measurements.saved_work.work_store import WorkStore
from ocpdash.cli import main
from tests.support.paths import MEASUREMENTS, RELEASED_RUNS


def execute(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def contents():
    with Store()._open() as database:
        columns = {"runs": "key, imported, rounds, saved, data", "claims": "*", "pieces": "*"}
        tables = [sorted(database.execute(f"SELECT {what} FROM {table}")) for table, what in columns.items()]
    return tables, {path.name: path.read_bytes() for path in WorkStore().folder.glob("*")}


@pytest.fixture
def data(tmp_path):
    (tmp_path / "data" / "measurements").mkdir(parents=True)
    shutil.copyfile(RELEASED_RUNS / "format-2.sqlite", tmp_path / "data" / "runs.sqlite")
    shutil.copyfile(MEASUREMENTS / "format-1.ocpdata", tmp_path / "data" / "measurements" / "ann.ocpdata")
    return tmp_path / "data"


@pytest.fixture
def file(data, tmp_path):
    back_up(tmp_path / "all.ocpbackup")
    return tmp_path / "all.ocpbackup"


def crash(data):
    """Leaves the files as they are in the middle of a write."""
    with closing(sqlite3.connect(data / "runs.sqlite", isolation_level=None)) as database:
        database.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE runs SET data = zeroblob(300000)")
        caught = {path: path.read_bytes() for path in data.glob("runs.sqlite*")}
    for path, content in caught.items():
        path.write_bytes(content)
    assert len(caught) == 2


@pytest.mark.parametrize("store", ["format-1.sqlite", "format-2.sqlite"])
def test_everything_comes_back_in_a_new_folder(data, store, tmp_path, monkeypatch, capsys):
    shutil.copyfile(RELEASED_RUNS / store, data / "runs.sqlite")
    before = contents()
    with with_server():
        succeed(["backup", str(tmp_path / "b")])
    monkeypatch.setenv("OCP_DATA_DIR", str(tmp_path / "new" / "folder"))
    succeed(["restore", str(tmp_path / "b")])
    assert contents() == before
    printed = capsys.readouterr()
    assert printed.out.count(f"{len(Store().entries())} run(s), and the measurements of 1") == 2 and not printed.err


def succeed(arguments):
    with pytest.raises(SystemExit, match="0"):
        main(arguments)


def test_the_first_format_is_restored():
    report = restore(RELEASED_RUNS.parent / "format-1.ocpbackup")
    assert (report.warnings, len(WorkStore().load("ann").fits)) == ([], 1)
    assert Store().load(Store().entries()[0].key).rounds


def test_a_crash_s_journal_harms_neither_command(data, tmp_path):
    before = contents()
    crash(data)
    back_up(tmp_path / "b")
    execute(data / "runs.sqlite", "DELETE FROM claims; DELETE FROM runs WHERE rowid > 1; VACUUM")
    crash(data)
    assert not restore(tmp_path / "b").warnings
    assert contents() == before


def test_what_came_after_the_back_up_stays(data, file):
    longer = Store().entries()[0].key
    execute(data / "runs.sqlite", f"UPDATE runs SET rounds = 9999, data = x'00' WHERE key = '{longer}'")
    newer = Store().import_run((RELEASED_RUNS / "format-3.ocprun").read_bytes(), "bob")
    for visitor in "ann", "bob":
        WorkStore().save(visitor, Work([Upload([("new.csv", b"1,2")])]))
    for _ in range(2):
        assert not restore(file).warnings
    assert Store().load(newer) and Store().export_run(longer) == b"\0"
    ann, bob = WorkStore().load("ann"), WorkStore().load("bob")
    assert (len(ann.uploads), len(ann.fits), len(bob.uploads)) == (2, 1, 1)


def test_what_is_damaged_is_set_aside_and_named(data, file):
    before = contents()
    for name in "runs.sqlite", "measurements/ann.ocpdata":
        (data / name).write_text("scribbled " * 100)
    warnings = restore(file).warnings
    (aside,) = data.glob("set-aside-*")
    assert contents() == before and [str(aside) in warning for warning in warnings] == [True, True]
    assert [path.read_text() for path in aside.iterdir()] == ["scribbled " * 100] * 2


def test_what_passes_a_limit_is_named(data, file, monkeypatch):
    (data / "runs.sqlite").unlink()
    WorkStore().save("ann", Work([Upload([("new.csv", b"1,2")])]))
    monkeypatch.setenv("OCP_MAX_DATA_MB_PER_VISITOR", "0")
    monkeypatch.setenv("OCP_MAX_SIDE", "2")
    warnings = restore(file).warnings
    assert "OCP_MAX_SIDE" in warnings[0] and "OCP_MAX_DATA_MB_PER_VISITOR" in warnings[-1]
    assert len(list(data.glob("set-aside-*/ann.ocpdata"))) == len(WorkStore().load("ann").uploads) == 1


def zipped(parts, method=zipfile.ZIP_STORED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return stream.getvalue()


HARMS = {
    "a path outside": {"add": {"measurements/../../outside.ocpdata": b""}},
    "a part that swells": {"add": {"measurements/bob.ocpdata": zipped({"a": "1"}, zipfile.ZIP_BZIP2)}},
    "compressed": {"method": zipfile.ZIP_DEFLATED},
    "a part missing": {"drop": "measurements/ann.ocpdata"},
    "no database": {"add": {"runs.sqlite": b"text" * 100}},
    "a view": {"script": "DROP TABLE pieces; CREATE VIEW pieces AS SELECT key, 1 walker, rounds, data FROM runs"},
    "a bad request": {"script": "UPDATE claims SET standing = '{'"},
    "a newer store": {"script": "PRAGMA user_version = 99", "words": "newer"},
    "a newer format": {"version": 2, "words": "newer"},
}


@pytest.mark.parametrize("harm", HARMS.values(), ids=HARMS)
def test_a_hostile_back_up_is_refused_and_changes_nothing(file, harm, tmp_path, monkeypatch, refusal):
    with zipfile.ZipFile(file) as packed:
        execute(runs := packed.extract("runs.sqlite", tmp_path), harm.get("script", ""))
        found = {name: packed.read(name) for name in packed.namelist()}
    index = json.loads(found.pop("backup.json"))
    parts = found | {"runs.sqlite": (tmp_path / runs).read_bytes()} | harm.get("add", {})
    parts["backup.json"] = json.dumps(index | {"parts": list(parts), "format_version": harm.get("version", 1)})
    parts.pop(harm.get("drop"), None)
    file.write_bytes(zipped(parts, harm.get("method", zipfile.ZIP_STORED)))
    monkeypatch.setenv("OCP_DATA_DIR", str(tmp_path / "new"))
    assert harm.get("words", "damaged") in refusal(restore, file).reason
    assert [path.name for path in (tmp_path / "new").iterdir()] == ["server.lock"]


def test_a_damaged_back_up_is_refused_or_unharmed(data, file):
    before, content, generator, refusals = contents(), file.read_bytes(), random.Random(0), 0
    for _ in range(40):
        at = generator.choice([generator.randrange(len(content)), len(content) - generator.randrange(1, 400)])
        file.write_bytes(
            generator.choice([content[:at], content[:at] + bytes([content[at] ^ 16]) + content[at + 1 :]])
        )
        shutil.rmtree(data)
        try:
            restore(file)
        except InputError as error:
            refusals += "damaged" in error.reason
        else:  # the change fell on a date or the like
            assert contents() == before
    assert refusals > 25


def test_no_back_up_is_written_over_or_made_of_nothing(file, tmp_path, monkeypatch, refusal):
    assert "there already" in refusal(back_up, file).reason
    monkeypatch.setenv("OCP_DATA_DIR", str(tmp_path / "mistyped"))
    assert "nothing to back up" in refusal(back_up, tmp_path / "b").reason
