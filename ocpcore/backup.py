"""A back-up of the data folder: an uncompressed zip of `backup.json`, `runs.sqlite` and the visitors' files."""

import errno
import io
import json
import os
import re
import shutil
import tempfile
import time
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ocpcore.data_folder import data_folder, without_server
from ocpcore.errors import InputError
from ocpcore.measurements.saved_work import work_file
from ocpcore.measurements.saved_work.work import Work
from ocpcore.measurements.saved_work.work_store import WorkStore
from ocpcore.runs.storage import archive, copying
from ocpcore.runs.storage.store import Store, StoreTooNew
from ocpcore.version import __version__

FORMAT, FORMAT_VERSION = "ocp-explorer-backup", 1
_INDEX, _RUNS = "backup.json", "runs.sqlite"
_WORK = re.compile(r"measurements/[A-Za-z0-9]{1,64}\.ocpdata")


@dataclass
class Report:
    runs: int = 0
    visitors: int = 0
    warnings: list[str] = field(default_factory=list)


def back_up(file: Path) -> Report:
    """Write a new file, whole or not at all. A server may be running."""
    store, works, report = Store(), WorkStore().folder, Report()
    if file.exists():
        raise InputError(f"{file} is there already. Give a new name.")
    if not (store.path.exists() or works.exists()):
        raise InputError(f"There is nothing to back up in {data_folder()}. Is OCP_DATA_DIR set as for the server?")
    with tempfile.TemporaryDirectory(".part", dir=file.parent) as scratch:
        runs, whole = Path(scratch, _RUNS), Path(scratch, "backup")
        report.runs = copying.snapshot(store, runs)
        whole.touch(0o600)  # it holds every visitor's data
        with whole.open("wb") as stream:
            with zipfile.ZipFile(stream, "w", strict_timestamps=False) as packed:
                packed.write(runs, _RUNS)
                # Not `glob`, which takes a folder that it may not read for an empty one.
                for path in sorted(works.iterdir()) if works.exists() else ():
                    if _WORK.fullmatch(name := f"{works.name}/{path.name}"):
                        with suppress(FileNotFoundError):  # its visitor has just deleted it
                            packed.writestr(name, path.read_bytes())
                            report.visitors += 1
                index = {"format": FORMAT, "format_version": FORMAT_VERSION, "version": __version__}
                packed.writestr(_INDEX, json.dumps(index | {"parts": packed.namelist()}))
            stream.flush()
            os.fsync(stream.fileno())
        whole.rename(file)
    return report


def restore(file: Path) -> Report:
    """Add the back-up to what the data folder holds. Nothing changes until all of the file has been checked."""
    folder, report = data_folder(), Report()
    aside = folder / f"set-aside-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}"
    with file.open("rb") as stream, without_server(), tempfile.TemporaryDirectory(".part", dir=folder) as scratch:
        works = _unpack(stream, Path(scratch), file)
        store = Store()
        if copying.is_damaged(store):
            for path in sorted(folder.glob(f"{_RUNS}*"), reverse=True):  # its journal first
                _move(path, aside)
            report.warnings.append(f"The run store was damaged, and is now in {aside}.")
        report.runs, left_out = copying.merge(Store(scratch), store)
        report.warnings += left_out
        for path in works:
            report.warnings += _restore_work(path, aside)
            report.visitors += 1
    return report


def _unpack(stream: io.BufferedReader, scratch: Path, file: Path) -> list[Path]:
    """Returns the visitors' files. No name but those that `back_up` writes is ever used as a path."""
    try:
        with zipfile.ZipFile(stream) as packed:
            entries = packed.infolist()
            if any(entry.compress_type != zipfile.ZIP_STORED for entry in entries):
                raise ValueError("it could swell")
            if sum(entry.file_size for entry in entries) > os.fstat(stream.fileno()).st_size:
                raise ValueError("parts overlap")
            index = json.loads(packed.read(_INDEX))
            if index["format"] != FORMAT:
                raise ValueError("another program's file")
            if index["format_version"] > FORMAT_VERSION:
                raise StoreTooNew("")
            works = sorted(set(filter(_WORK.fullmatch, index["parts"])))
            if not sorted(packed.namelist()) == sorted([_INDEX, *index["parts"]]) == [_INDEX, *works, _RUNS]:
                raise ValueError("parts are missing, or strange")
            (scratch / "measurements").mkdir()
            for name in _RUNS, *works:
                (scratch / name).touch(0o600, exist_ok=False)
                with packed.open(name) as part, (scratch / name).open("wb") as copy:
                    shutil.copyfileobj(part, copy)
                    copy.flush()
                    os.fsync(copy.fileno())
        copying.check(Store(scratch))
        if any(archive.swells((scratch / name).read_bytes()) for name in works):
            raise ValueError("a visitor's file could swell")
    except StoreTooNew:
        raise InputError(f"{file} was made by a newer OCP Explorer. Upgrade to restore it.") from None
    except Exception as error:  # A damaged file fails in zipfile, JSON, SQLite or the checks, in many ways.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):  # the disk, and not the file
            raise
        raise InputError(f"{file} is damaged, or is no back-up of OCP Explorer. Nothing has changed.") from None
    return [scratch / name for name in works]


def _restore_work(path: Path, aside: Path) -> list[str]:
    """A visitor keeps what they have now, and gets back what they had then. Returns any warning."""
    store, warnings = WorkStore(), []
    present = store.folder / path.name
    if present.exists() and present.read_bytes() != path.read_bytes():
        try:
            now = _work(present)
        except InputError:
            _move(present, aside)
            warnings.append(f"{present} could not be opened, and is now in {aside}.")
        else:
            try:
                now.take_in(_work(path))
                store.save(path.stem, now)
            except InputError as error:
                _move(path, aside)
                return [f"{present} stays as it is, and the back-up's copy is in {aside}. {error.reason}"]
            return []
    _move(path, store.folder)
    return warnings


def _work(path: Path) -> Work:
    with path.open("rb") as stream:
        return work_file.read(stream, limited=False)


def _move(path: Path, folder: Path) -> None:
    folder.mkdir(mode=0o700, exist_ok=True)
    shutil.move(path, folder / path.name)
