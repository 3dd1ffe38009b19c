"""Saved work comes back whole or not at all, on the server and in a colleague's hands."""

import io
import json
import os
import random
import time
import zipfile

import pytest

from ocpcore import InputError, System, fit
from ocpcore.measurements.saved_work import work_file
from ocpcore.measurements.saved_work.work import KeptFit, Upload, Work, sorted_out
from ocpcore.measurements.saved_work.work_store import WorkStore
from tests.support.paths import MEASUREMENTS

FORMAT_1 = MEASUREMENTS / "format-1.ocpdata"
FORMAT_2 = MEASUREMENTS / "format-2.ocpdata"  # the same work, after its area was changed to 1


def opened(content=None):
    return work_file.read(io.BytesIO(FORMAT_1.read_bytes() if content is None else content))


def test_the_first_format_opens_with_its_answers_settings_and_fit():
    work = opened()
    (kept,), loaded = work.fits, work.series()
    assert [one.capacitance_uF_cm2[2] for one in loaded.values()] == pytest.approx([20, 40], rel=1e-5)
    assert work.uploads[0].answers == {"area_cm2": "0.785398"} and work.settings == {"area_ratio": "inf"}
    series = [loaded[key] for key in kept.series]
    again = fit(series, kept.system, kept.model, kept.free, separate=kept.separate, range=kept.range)
    for stored, fresh in zip(kept.fits[kept.model].per_series, again.per_series, strict=True):
        assert stored.parameters["epsilon"] == pytest.approx(fresh.parameters["epsilon"], rel=1e-5)


def test_what_is_saved_comes_back_the_same():
    work = opened()
    again = opened(work_file.to_bytes(work))
    assert (again.uploads[0].files, again.fits[0].request) == (work.uploads[0].files, work.fits[0].request)
    assert again.fits[0].fits == work.fits[0].fits


def test_a_damaged_file_is_refused_or_unharmed():
    content, generator, refusals = FORMAT_1.read_bytes(), random.Random(0), 0
    for _ in range(200):
        at = generator.randrange(len(content))
        broken = generator.choice([content[:at], content[:at] + bytes([content[at] ^ 16]) + content[at + 1 :]])
        try:
            work = opened(broken)
        except InputError:
            refusals += 1
        else:  # the change fell on a date or the like
            assert (work.uploads[0].files, work.fits[0].fits) == (opened().uploads[0].files, opened().fits[0].fits)
    assert refusals > 150


def edited(change, path=FORMAT_1):
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(stream := io.BytesIO(), "w") as target:
        index = json.loads(source.read("work.json"))
        change(index)
        for name in source.namelist():
            target.writestr(name, json.dumps(index) if name == "work.json" else source.read(name))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda index: index.update(format_version=3), "newer"),
        (lambda index: index["uploads"][0]["answers"].update(colour="red"), "damaged"),
        (lambda index: index["fits"][0]["system"].update(density=7), "damaged"),
        (lambda index: index["fits"][0]["fits"][0].update(rms_uF_cm2=float("nan")), "damaged"),
        (lambda index: index["fits"][0]["series"].pop(), "damaged"),
    ],
)
def test_its_contents_are_checked(refusal, change, words):
    assert words in refusal(opened, edited(change)).reason


def test_opening_adds_to_one_s_own_work_within_the_limit(refusal, monkeypatch):
    work = Work([Upload([("mine.csv", b"U (V),C (uF/cm2)\n0,1" + b"\n" * 5000)])])
    monkeypatch.setenv("OCP_MAX_DATA_MB_PER_VISITOR", "0.005")
    assert "OCP_MAX_DATA_MB_PER_VISITOR" in refusal(work.take_in, opened()).reason and len(work.uploads) == 1
    monkeypatch.delenv("OCP_MAX_DATA_MB_PER_VISITOR")
    for _ in range(2):
        work.take_in(opened())
    assert (len(work.series()), len(work.fits)) == (3, 1)
    work.remove(work.uploads[1])
    assert (len(work.series()), work.fits) == (1, [])


def test_a_fit_belongs_to_the_answers_that_it_was_made_with():
    work = opened()
    work.uploads[0].answers["area_cm2"] = "1"
    assert not work.series().keys() & set(work.fits[0].series)
    work.add_fit(KeptFit(tuple(work.series()), System(), "helmholtz", ("epsilon",), (), ()))
    assert len(work.fits) == 2


def table(name):
    return Upload([(name, b"U (V),C (uF/cm2)\n0,1")])


@pytest.mark.parametrize("path", [FORMAT_1, FORMAT_2])
def test_a_hidden_fit_goes_with_its_own_files_alone(path):
    work = opened(path.read_bytes())
    work.uploads[0].answers["area_cm2"] = "2"
    work.uploads += [table("a.csv"), table("b.csv")]
    work = opened(work_file.to_bytes(work))
    work.remove(work.uploads[1])
    assert work.earlier_answers(work.fits[0]) == {work.uploads[0]: {"area_cm2": "0.785398"}}
    work.remove(work.uploads[0])
    assert not work.fits


def test_a_fit_that_the_first_format_held_hidden_stays_while_any_file_does():
    work = opened(edited(lambda index: index["uploads"][0]["answers"].update(area_cm2="1")))
    work.uploads.append(table("a.csv"))
    work.remove(work.uploads[1])
    assert not work.earlier_answers(work.fits[0])
    work.uploads[0].answers["area_cm2"] = "0.785398"
    assert work.series().keys() == set(work.fits[0].series)
    work.uploads[0].answers["area_cm2"] = "1"
    work.remove(work.uploads[0])
    assert not work.fits


def test_opening_another_s_work_drops_no_hidden_fit_to_make_room(refusal):
    hidden = [KeptFit((f"gone:{index}",), System(), "helmholtz", ("epsilon",), (), ()) for index in range(12)]
    work = Work([table("a.csv")], hidden)
    assert "more than 12 fits" in refusal(work.take_in, opened()).reason and work.fits == hidden


def test_a_fit_s_earlier_answers_are_checked(refusal):
    def spoil(index):
        next(iter(index["fits"][0]["sources"].values()))["answers"]["colour"] = "red"

    assert "damaged" in refusal(opened, edited(spoil, FORMAT_2)).reason


def test_the_shelf_is_private_bounded_and_loses_nothing_when_full(refusal, monkeypatch):
    store, work = WorkStore(), opened()
    store.save("ann", work)
    assert len(store.load("ann").fits) == 1 and not store.load("bob").uploads
    monkeypatch.setenv("OCP_MAX_DATA_MB", "0.001")
    assert "OCP_MAX_DATA_MB" in refusal(store.save, "bob", work).reason
    assert "OCP_MAX_DATA_MB" in refusal(store.save, "ann", Work(work.uploads * 2, work.fits)).reason
    assert len(store.load("ann").uploads) == 1
    store.save("ann", Work(work.uploads))
    assert not store.load("ann").fits
    store.save("ann", Work())
    assert not list(store.folder.iterdir())


def test_work_expires_unless_its_visitor_comes_back(monkeypatch):
    store, days_ago = WorkStore(), time.time() - 3 * 24 * 3600
    for visitor in "ann", "bob":
        store.save(visitor, opened())
        os.utime(store.folder / f"{visitor}.ocpdata", (days_ago, days_ago))
    store.load("ann")
    monkeypatch.setenv("OCP_MAX_DATA_DAYS", "2")
    assert store.load("ann").uploads and not store.load("bob").uploads


def test_one_bad_file_does_not_block_those_dropped_with_it():
    header = b"Frequency (Hz),Re Z (ohm),Im Z (ohm)"
    files = [
        ("a.mpr", b""),
        ("bare.txt", b"1,2,3\n4,5,6"),
        ("low.csv", header + b",Bias (V)\n1000,5,-16,-0.5\n100,5,-160,-0.5"),
        ("high.csv", header + b",Bias (V)\n1000,5,-16,0.5\n100,5,-160,0.5"),
        ("unbiased.csv", header + b"\n1000,5,-16\n100,5,-160"),
    ]
    unread, puzzling, spectra = sorted_out(files)
    assert (unread.title, puzzling.attempt.files[0].preview.rows[1]) == ("a.mpr", ("4", "5", "6"))
    spectra.answers |= {"area_cm2": "0.5", "frequency_hz": "1000"}
    assert spectra.attempt.reading.series[0].voltage_V.tolist() == [-0.5, 0.5]
    assert [error.option for error in spectra.attempt.refusals] == ["bias_v"]


def cards(*paths):
    uploads = sorted_out([(path.name, path.read_bytes()) for path in paths])
    return [[name for name, _ in upload.files] for upload in uploads]


def test_files_of_other_instruments_or_kinds_get_their_own_answers(synthetic, layouts):
    spectra = synthetic / "gamry.DTA", synthetic / "chi.txt", layouts / "novocontrol_two_temperatures.txt"
    paths = *spectra, layouts / "voltammogram_gamry.DTA", layouts / "error_column.csv", layouts / "real_imag.csv"
    assert cards(*paths, paths[0]) == [["gamry.DTA"] * 2, *([path.name] for path in paths[1:])]


def test_plain_tables_go_by_their_unit():
    files = [(name, f"U (V),C ({name})\n0,1\n1,2".encode()) for name in ("uF", "nF", "uF")]
    assert [len(upload.files) for upload in sorted_out(files)] == [2, 1]


def test_like_samples_stay_together(samples):
    spectra, silver = sorted(samples.glob("solid_electrolyte/s*.txt")), sorted(samples.glob("silver/*.csv"))
    others = *samples.glob("mercury*"), samples / "biologic_bias_sweep.mpt"
    assert list(map(len, cards(*spectra, *silver, *others))) == [7, 3, 1, 1, 1]
