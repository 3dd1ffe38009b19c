"""Runs kept in one SQLite file. Each save is one transaction, so a killed process leaves a whole store."""

import hashlib
import json
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import platformdirs

from ocpcore import limits
from ocpcore.errors import InputError
from ocpcore.parameters import PRECISION
from ocpcore.runs.run import Run
from ocpcore.runs.storage import archive
from ocpcore.simulation.base import Row

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"OCPX")
HOST = "host"  # the owner of runs made on the command line

_SUMMARY = (
    "parameters", "seed", "version", "sampler_revision", "zero_voltage", "relative_error", "sampling_cpu_seconds",
)  # fmt: skip
_SCHEMA = (
    # The large column is last, so that a listing does not read it.
    """CREATE TABLE runs (key TEXT PRIMARY KEY, imported INTEGER NOT NULL, rounds INTEGER NOT NULL,
    saved REAL NOT NULL, summary TEXT NOT NULL, data BLOB NOT NULL)""",
    # `standing` is the request of an owner who asked the run to go on unwatched.
    "CREATE TABLE claims (key TEXT NOT NULL, owner TEXT NOT NULL, standing TEXT, PRIMARY KEY (key, owner))",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT}",
)


class StoreError(InputError):
    """The store cannot be used just now. It has been left as it was."""


@dataclass(frozen=True)
class Entry:
    """A line of the listing. `summary` has the result's parameters, seed, version, C(0), error and CPU time."""

    key: str
    imported: bool
    saved: float
    summary: Row
    owners: tuple[str, ...]

    @property
    def revision(self) -> int:
        """That of the sampler that made the run."""
        return int(self.summary.get("sampler_revision", 1))

    @property
    def earlier(self) -> bool:
        return archive.is_earlier(self.summary)


class Store:
    """The runs in `folder`, by default `OCP_DATA_DIR` or the user's data folder."""

    def __init__(self, folder: str | Path | None = None) -> None:
        folder = folder or os.environ.get("OCP_DATA_DIR") or platformdirs.user_data_path("ocp-explorer")
        self.path = Path(folder) / "runs.sqlite"
        self._checked = False

    @contextmanager
    def _open(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """A transaction. Until the first write there is no file, and readers see an empty store."""
        try:
            if write:
                self.path.parent.mkdir(parents=True, exist_ok=True)
            exists = self.path.exists() and self.path.stat().st_size > 0
            place = self.path if write or exists else ":memory:"
            with closing(sqlite3.connect(place, timeout=10, isolation_level=None)) as database:
                database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                self._prepare(database)
                yield database
                database.execute("COMMIT" if write else "ROLLBACK")
        except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
            raise self._explain(error) from error

    def _prepare(self, database: sqlite3.Connection) -> None:
        application, version = (
            database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
        )
        if version > FORMAT:
            raise self._refusal(f"was written by a newer OCP Explorer (format {version}). Upgrade to open it")
        if not database.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
            for statement in _SCHEMA:
                database.execute(statement)
        elif application != APPLICATION_ID:
            raise self._refusal("is the database of another program. Move it away, or set OCP_DATA_DIR")
        elif not self._checked:
            if database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise sqlite3.DatabaseError
            self._checked = True

    def _refusal(self, cause: str) -> StoreError:
        return StoreError(f"The run store {self.path} {cause}. It has been left as it is.")

    def _explain(self, error: Exception) -> StoreError:
        code = getattr(error, "sqlite_errorname", "")
        if code.startswith(("SQLITE_FULL", "SQLITE_IOERR")) or getattr(error, "errno", None) == 28:
            return self._refusal("cannot be written, because the disk is full or failing. Free some space")
        if code.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")) or isinstance(error, OSError):
            return self._refusal(
                "cannot be written, because its folder is read-only or out of reach. Set OCP_DATA_DIR"
            )
        if code.startswith("SQLITE_BUSY"):
            return self._refusal("is locked by another program. Try again")
        self._checked = False
        return self._refusal("is damaged. Restore it from a back-up, or move it away to start a new one")

    def check_room(self) -> None:
        """Refuse a new run once the store has passed its limit. No stored run is ever dropped to make room."""
        with self._open() as database:
            pages, free, size = (
                database.execute(f"PRAGMA {name}").fetchone()[0]
                for name in ("page_count", "freelist_count", "page_size")
            )
        limits.STORE_MB.check(round((pages - free) * size / 1e6, 3), None, "A new run (delete some old ones first)")

    def save(self, run: Run, *owners: str) -> None:
        """Keep the run, unless a longer one of the same key is there."""
        self._write(run.key, run, owners)

    def import_run(self, data: bytes, owner: str) -> str:
        """Keep an exported run, and return its key.

        A visitor's file gets a key of its own: it may hold anything, so it is never served to others in place of
        a real run, and never handed to a kernel. The host's files are trusted.
        """
        run = archive.unpack(data)
        self.check_room()
        key = run.key if owner == HOST else hashlib.sha256(data).hexdigest()[:16]
        self._write(key, run, (owner,))
        return key

    def _write(self, key: str, run: Run, owners: tuple[str, ...]) -> None:
        result, data = run.result(PRECISION.default), archive.pack(run)
        summary = json.dumps({name: getattr(result, name) for name in _SUMMARY})
        with self._open(write=True) as database:
            database.execute(
                """INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (key) DO UPDATE
                SET rounds = excluded.rounds, saved = excluded.saved, summary = excluded.summary,
                data = excluded.data
                WHERE excluded.rounds > runs.rounds""",
                (key, key != run.key, run.rounds, time.time(), summary, data),
            )
            database.executemany(
                "INSERT OR IGNORE INTO claims VALUES (?, ?, NULL)", [(key, owner) for owner in owners]
            )

    def export_run(self, key: str) -> bytes | None:
        with self._open() as database:
            row = database.execute("SELECT data FROM runs WHERE key = ?", (key,)).fetchone()
        return row[0] if row else None

    def load(self, key: str) -> Run | None:
        data = self.export_run(key)
        try:
            return None if data is None else archive.unpack(data)
        except InputError as error:
            raise self._refusal(f"cannot give run {key}: {str(error).rstrip('.')}") from error

    def entries(self) -> list[Entry]:
        """The latest first."""
        with self._open() as database:
            rows = database.execute(
                """SELECT key, imported, saved, summary, (SELECT group_concat(owner, ' ') FROM claims
                WHERE claims.key = runs.key) FROM runs ORDER BY saved DESC"""
            ).fetchall()
        try:
            return [
                Entry(key, bool(imported), saved, json.loads(summary), tuple((owners or "").split()))
                for key, imported, saved, summary, owners in rows
            ]
        except ValueError as error:
            raise self._explain(error) from error

    def claim(self, key: str, owner: str, standing: Row | None = None) -> None:
        """Count someone among a run's owners, with or without a request that it go on unwatched."""
        with self._open(write=True) as database:
            database.execute(
                "INSERT OR REPLACE INTO claims VALUES (?, ?, ?)", (key, owner, standing and json.dumps(standing))
            )

    def standing_requests(self) -> list[tuple[str, str, Row]]:
        """Each with its run's key and its owner."""
        with self._open() as database:
            rows = database.execute("SELECT key, owner, standing FROM claims WHERE standing IS NOT NULL").fetchall()
        return [(key, owner, json.loads(standing)) for key, owner, standing in rows]

    def delete(self, key: str, owner: str) -> bool:
        """Give up one's claim to a run; the host gives up everyone's. True if that was the last, and it is gone."""
        with self._open(write=True) as database:
            claims = database.execute("DELETE FROM claims WHERE key = ? AND ? IN (owner, ?)", (key, owner, HOST))
            if not claims.rowcount:
                raise InputError("There is no such run." if owner == HOST else "This run is not yours to delete.")
            orphan = "DELETE FROM runs WHERE key = :key AND NOT EXISTS (SELECT 1 FROM claims WHERE key = :key)"
            return bool(database.execute(orphan, {"key": key}).rowcount)
