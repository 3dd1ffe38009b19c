"""The store keeps what it is given, and leaves alone what it cannot read."""

import io
import json
import os
import shutil
import signal
import sqlite3
import zipfile
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ocpcore import InputError, Lattice, Store, System, simulate
from ocpcore.runs.run import EARLIER, Run
from ocpcore.runs.storage import archive
from ocpcore.runs.storage.store import HOST, StoreError
from tests.support.paths import RELEASED_RUNS
from tests.support.plain_rounds import advanced

EXPORTED = (RELEASED_RUNS / "format-1.ocprun").read_bytes()


def test_a_store_of_format_1_opens_whole_and_only_an_unchanged_samplers_runs_go_on(tmp_path):
    shutil.copy(RELEASED_RUNS / "format-1.sqlite", tmp_path / "runs.sqlite")
    store, expected = Store(tmp_path), json.loads((RELEASED_RUNS / "format-1.json").read_text("utf-8"))
    assert {entry.key for entry in store.entries()} == set(expected)
    for key, then in expected.items():
        run = store.load(key)
        now = run.result(1)
        assert run.key == key and now.moves == then["moves"]
        found = now.zero_voltage or now.details["range"]
        assert found == pytest.approx(then["found"], rel=1e-5)
        assert now.sampler_revision == 1 and (EARLIER in now.warnings) == run.earlier
        assert archive.unpack(archive.pack(run)).result(1) == now
        if run.simulation.revision == 1:
            further = advanced(run).result(1)
            assert further.moves > now.moves and further.energy_drift < 1e-4
        else:
            with pytest.raises(InputError, match="earlier revision"):
                advanced(run)


def test_a_store_of_format_1_is_left_alone_by_readers_and_loses_nothing_to_the_first_write(small, tmp_path):
    store = Store(tmp_path)
    shutil.copy(RELEASED_RUNS / "format-1.sqlite", store.path)
    before = {entry.key: (entry, store.export_run(entry.key)) for entry in store.entries()}
    assert all(store.resume(key)[0].run.rounds for key in before)
    assert store.path.read_bytes() == (RELEASED_RUNS / "format-1.sqlite").read_bytes()
    simulate(small, precision=0.05, seed=77, store=store)
    new, *old = store.entries()
    assert {entry.key: (entry, store.export_run(entry.key)) for entry in old} == before
    assert store.delete(new.key, HOST) and store.deletions([new.key])[new.key]


def test_a_store_of_format_2_opens_whole(small, tmp_path, monkeypatch):
    """It has a run with a standing request and a piece of its next round, and the deletion of another."""
    store, kept, deleted = Store(tmp_path), "5dc4417395b6a1b4", "240f3d92d4a6bbe2"
    shutil.copy(RELEASED_RUNS / "format-2.sqlite", store.path)
    monkeypatch.setattr(archive, "__version__", "1.1.0")  # a later one does a piece's work again
    unfinished, _ = store.resume(kept)
    result = unfinished.run.result(1)
    assert result.moves == 1902380 and list(unfinished.pieces) == [3]
    assert result.zero_voltage["capacitance_over_helmholtz"] == pytest.approx(1.131209)
    ((key, owner, request),) = store.standing_requests()
    assert (key, owner, request["precision"], archive.rebuild(request)) == (kept, "ann", 0.01, small)
    assert store.deletions([deleted])[deleted] and [entry.key for entry in store.entries()] == [kept]


def test_the_store_gives_back_a_run_that_would_be_too_large_to_import(small, monkeypatch):
    run, store = advanced(Run(small)), Store()
    store.save(run, HOST)
    monkeypatch.setattr(archive, "_LARGEST_UNPACKED", 10_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        store.import_run(store.export_run(run.key), "ann")
    assert store.load(run.key).rounds == 1


@pytest.mark.parametrize("name", ["format-1-windows", "format-2"])
def test_an_exported_run_gives_the_result_that_it_gave_then(name):
    """One of two windows by the first sampler, and one with a ladder of temperatures by the second."""
    then = json.loads((RELEASED_RUNS / f"{name}.json").read_text("utf-8"))
    now = archive.unpack((RELEASED_RUNS / f"{name}.ocprun").read_bytes()).result(1)
    assert (now.moves, now.converged) == (then["moves"], then["converged"])
    assert now.curve == [pytest.approx(point, rel=1e-6, abs=1e-9) for point in then["curve"]]


def test_a_run_of_an_earlier_sampler_is_neither_served_nor_written_over():
    store = Store()
    key = store.import_run(EXPORTED, HOST)
    old, before = store.load(key), store.export_run(key)
    new = simulate(old.simulation, seed=old.seed, precision=1, store=store)
    assert new.sampler_revision == 2 and EARLIER not in new.warnings
    assert new.curve == simulate(old.simulation, seed=old.seed, precision=1).curve != old.result(1).curve
    assert store.export_run(key) == before
    assert {entry.key: entry.earlier for entry in store.entries()} == {
        key: True,
        Run(old.simulation, old.seed).key: False,
    }


def test_the_next_revision_sets_todays_runs_aside_too(small, monkeypatch):
    first = simulate(small, precision=0.05, store=Store())
    (entry,) = Store().entries()
    monkeypatch.setattr(Lattice, "revision", 3)
    assert Store().load(entry.key).result(0.05).curve == first.curve and entry.earlier
    assert simulate(small, precision=0.05, store=Store()).sampler_revision == 3 and len(Store().entries()) == 2


def test_export_and_import_keep_every_number(small, tmp_path):
    run, store = advanced(advanced(Run(small))), Store()
    store.save(run, "ann")
    elsewhere = Store(tmp_path / "elsewhere")
    assert elsewhere.import_run(store.export_run(run.key), HOST) == run.key
    assert elsewhere.load(run.key).result(1) == run.result(1)


def test_a_visitors_import_never_stands_in_for_a_real_run():
    store = Store()
    key = store.import_run(EXPORTED, "ann")
    run = store.load(key)
    assert key != run.key and store.load(run.key) is None
    assert [entry.imported for entry in store.entries()] == [True]


def test_a_shorter_run_never_replaces_a_longer_one(small):
    short, store = advanced(Run(small)), Store()
    store.save(advanced(short), "ann")
    store.save(short, "bob")
    assert store.load(short.key).rounds == 2


def test_a_run_is_deleted_only_when_all_its_owners_agree(small):
    run, store = advanced(Run(small)), Store()
    store.save(run, "ann", "bob")
    with pytest.raises(InputError, match="not yours"):
        store.delete(run.key, "eve")
    assert not store.delete(run.key, "ann") and store.load(run.key)
    assert store.delete(run.key, "bob") and store.load(run.key) is None


def altered(change):
    with zipfile.ZipFile(io.BytesIO(EXPORTED)) as original:
        header, arrays = json.loads(original.read("run.json")), original.read("arrays.bin")
    change(header)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as changed:
        changed.writestr("run.json", json.dumps(header))
        changed.writestr("arrays.bin", arrays)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda header: header["simulation"]["settings"].update(cell="5000x5000x900"), "OCP_MAX_SIDE"),
        (lambda header: header.update(format_version=4), "newer"),
        (lambda header: header.update(format_version=2, sampler_revision=99), "newer"),
        (lambda header: header.update(format_version=2, sampler_revision=0), "damaged"),
        (lambda header: header.update(format_version=2, sampler_revision=2), "damaged"),
        (lambda header: header["arrays"][0].update(sites=["<i4", [10**12]]), "damaged"),
        (lambda header: header["arrays"][0].update(sites=["|O", [1]]), "damaged"),
        (lambda header: header["simulation"]["settings"].update(cell="20x20x10"), "damaged"),
    ],
)
def test_a_bad_import_is_refused_with_its_cause(change, words):
    with pytest.raises(InputError, match=words):
        Store().import_run(altered(change), "ann")
    assert Store().entries() == []


@given(st.integers(0, len(EXPORTED) - 1), st.integers(1, 255))
def test_a_flipped_byte_is_refused_or_harmless(place, flip):
    data = bytearray(EXPORTED)
    data[place] ^= flip
    try:
        found = archive.unpack(bytes(data))
    except InputError:
        return
    assert found.result(1) == archive.unpack(EXPORTED).result(1)


def test_an_import_packed_by_a_method_that_can_swell_without_bound_is_refused():
    with zipfile.ZipFile(io.BytesIO(EXPORTED)) as original, zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in original.namelist():
            copy.writestr(name, original.read(name), zipfile.ZIP_BZIP2)
    with pytest.raises(InputError, match="damaged"):
        archive.unpack(stream.getvalue())


def execute(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(statement)


def scribble(path):
    content = bytearray(path.read_bytes())
    content[4096:8192] = b"\xff" * 4096
    path.write_bytes(content)


@pytest.mark.parametrize(
    ("harm", "words"),
    [
        (lambda path: path.write_bytes(b"my thesis " * 500), "damaged"),
        (scribble, "damaged"),
        (lambda path: execute(path, "UPDATE runs SET data = x'00'"), "damaged"),
        (lambda path: execute(path, "PRAGMA user_version = 3"), "newer"),
        (lambda path: execute(path, "PRAGMA application_id = 5"), "another program"),
    ],
)
def test_a_store_that_cannot_be_read_is_named_and_never_written(small, harm, words):
    store = Store()
    store.save(advanced(Run(small)), HOST)
    harm(store.path)
    before = store.path.read_bytes()
    result = simulate(small, precision=0.05, store=Store())
    assert result.converged and any(
        words in warning and "not being saved" in warning for warning in result.warnings
    )
    assert store.path.read_bytes() == before


def test_a_full_disk_keeps_the_old_runs_and_the_new_result(small):
    resource = pytest.importorskip("resource", reason="needs a limit on the size of files")
    store = Store()
    first = simulate(small, precision=0.05, store=store)
    handler, limit = signal.signal(signal.SIGXFSZ, signal.SIG_IGN), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (store.path.stat().st_size, limit[1]))
    try:
        result = simulate(small, precision=0.05, seed=2, store=store)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limit)
        signal.signal(signal.SIGXFSZ, handler)
    assert result.converged and any("disk is full" in warning for warning in result.warnings)
    assert simulate(small, precision=0.05, store=Store()) == first


@pytest.mark.skipif(os.name == "nt", reason="chmod does not protect a folder there")
def test_a_read_only_folder_still_gives_its_runs(small, tmp_path_factory):
    run, store = advanced(Run(small)), Store(tmp_path_factory.mktemp("read-only"))
    store.save(run, HOST)
    longer, folder, root = advanced(run), store.path.parent, os.geteuid() == 0
    for parent in folder.parents[:3] if root else ():
        parent.chmod(parent.stat().st_mode | 0o011)
    folder.chmod(0o555)
    if root:  # who may write anywhere
        os.seteuid(65534)
    try:
        assert store.export_run(run.key)
        with pytest.raises(StoreError, match="read-only"):
            store.save(longer, HOST)
    finally:
        if root:
            os.seteuid(0)
        folder.chmod(0o755)


def test_a_store_at_its_limit_refuses_new_runs_and_keeps_the_old(small, monkeypatch):
    first = simulate(small, precision=0.05, store=Store())
    monkeypatch.setenv("OCP_MAX_STORE_MB", "0.01")
    with pytest.raises(InputError, match="OCP_MAX_STORE_MB"):
        simulate(small, seed=2, store=Store())
    assert simulate(small, precision=0.05, store=Store()) == first


def test_the_host_sets_the_limits(monkeypatch):
    monkeypatch.setenv("OCP_MAX_IONS", "30")
    with pytest.raises(InputError, match="OCP_MAX_IONS"):
        Lattice(System())
    monkeypatch.setenv("OCP_MAX_IONS", "many")
    with pytest.raises(InputError, match="environment variable OCP_MAX_IONS: 'many'"):
        Lattice(System())
