"""Runs kept in one SQLite file. Each save is one transaction, so a killed process leaves a whole store."""

import errno
import hashlib
import json
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from ocpcore import limits
from ocpcore.data_folder import data_folder
from ocpcore.errors import InputError
from ocpcore.parameters import PRECISION
from ocpcore.runs.round import Piece, Round
from ocpcore.runs.run import Run
from ocpcore.runs.storage import archive
from ocpcore.simulation.base import Row

FORMAT = 2
BUSY_SECONDS = 3.0  # how long one try waits for another program's lock
APPLICATION_ID = int.from_bytes(b"OCPX")
HOST = "host"  # the owner of runs made on the command line

_SUMMARY = (
    "parameters", "seed", "version", "sampler_revision", "zero_voltage", "relative_error", "sampling_cpu_seconds",
)  # fmt: skip
# The tables that each format has added. An older store gains the rest with its first write.
_TABLES = {
    1: (
        # The large column is last, so that a listing does not read it.
        """runs (key TEXT PRIMARY KEY, imported INTEGER NOT NULL, rounds INTEGER NOT NULL,
        saved REAL NOT NULL, summary TEXT NOT NULL, data BLOB NOT NULL)""",
        # `standing` is the request of an owner who asked the run to go on unwatched.
        "claims (key TEXT NOT NULL, owner TEXT NOT NULL, standing TEXT, PRIMARY KEY (key, owner))",
    ),
    2: (
        # The walkers' progress in the round after a run's last.
        """pieces (key TEXT NOT NULL, walker INTEGER NOT NULL, rounds INTEGER NOT NULL, data BLOB NOT NULL,
        PRIMARY KEY (key, walker))""",
        # By these a program that holds a run in memory knows not to write it back.
        "deletions (key TEXT PRIMARY KEY, time REAL NOT NULL)",
    ),
}


class StoreError(InputError):
    """The store cannot be used just now. It has been left as it was."""


class StoreBusy(StoreError):
    """Another program has it locked."""


class StoreDamaged(StoreError):
    """The file is no sound database."""


class StoreTooNew(StoreError):
    """A later version wrote it."""


@dataclass(frozen=True)
class Changes:
    """What to write at once: the run itself if it is `longer`, new `pieces` of its next round, and its claims.

    A `standing` request of None has ended. `deletion` is the last of this key that the writer knows of.
    """

    run: Run
    longer: bool
    pieces: dict[int, Piece]
    owners: tuple[str, ...]
    standing: dict[str, Row | None]
    deletion: float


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
    """Simulations saved in the file runs.sqlite in `folder`, by default OCP_DATA_DIR or the user's data folder.

    Pass it to `simulate` to save and resume runs. The file is made at the first write. If it is damaged, locked,
    read-only or from a newer version, the methods raise `InputError` and leave it as it is.
    """

    def __init__(self, folder: str | Path | None = None) -> None:
        self.path = data_folder(folder) / "runs.sqlite"
        self._checked = False

    @contextmanager
    def _open(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """A transaction. Until the first write there is no file, and readers see an empty store."""
        try:
            if write:
                self.path.parent.mkdir(parents=True, exist_ok=True)
            exists = self.path.exists() and self.path.stat().st_size > 0
            place = self.path if write or exists else ":memory:"
            with closing(sqlite3.connect(place, timeout=BUSY_SECONDS, isolation_level=None)) as database:
                database.execute("PRAGMA temp_store = MEMORY")
                database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                self._prepare(database, write)
                yield database
                database.execute("COMMIT" if write else "ROLLBACK")
        except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
            raise self._explain(error) from error

    def _prepare(self, database: sqlite3.Connection, write: bool) -> None:
        application, version = (
            database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
        )
        if version > FORMAT:
            raise self._refusal(
                f"was written by a newer OCP Explorer (format {version}). Upgrade to open it", StoreTooNew
            )
        if not database.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
            version = 0
        elif application != APPLICATION_ID:
            raise self._refusal("is the database of another program. Move it away, or set OCP_DATA_DIR")
        elif not self._checked:
            if database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise sqlite3.DatabaseError
            self._checked = True
        for table in (table for added, tables in _TABLES.items() if added > version for table in tables):
            database.execute(f"CREATE {'' if write else 'TEMP'} TABLE {table}")  # a reader leaves the file alone
        if write and version < FORMAT:
            database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            database.execute(f"PRAGMA user_version = {FORMAT}")

    def _refusal(self, cause: str, kind: type[StoreError] = StoreError) -> StoreError:
        return kind(f"The run store {self.path} {cause}. It has been left as it is.")

    def _explain(self, error: Exception) -> StoreError:
        code = getattr(error, "sqlite_errorname", "")
        if code.startswith(("SQLITE_FULL", "SQLITE_IOERR")) or getattr(error, "errno", None) == errno.ENOSPC:
            return self._refusal("cannot be written, because the disk is full or failing. Free some space")
        if code.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")) or isinstance(error, OSError):
            return self._refusal(
                "cannot be written, because its folder is read-only or out of reach. Set OCP_DATA_DIR"
            )
        if code.startswith("SQLITE_BUSY"):
            return self._refusal("is locked by another program. Try again", StoreBusy)
        self._checked = False
        return self._refusal(
            "is damaged. Restore it from a back-up, or move it away to start a new one", StoreDamaged
        )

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
        """Keep the exported run in `data` for `owner`, and return its key. A damaged one raises `InputError`.

        A visitor's file gets a key of its own: it may hold anything, so it is never served to others in place of
        a real run, and never handed to a kernel. The files of the owner "host" are trusted.
        """
        run = archive.unpack(data)
        if not run.rounds:
            raise InputError("This run was exported before its first round ended, so it holds nothing.")
        self.check_room()
        key = run.key if owner == HOST else hashlib.sha256(data).hexdigest()[:16]
        self._write(key, run, (owner,))
        return key

    def _write(self, key: str, run: Run, owners: tuple[str, ...]) -> None:
        row = _row(key, run)
        with self._open(write=True) as database:
            _put(database, key, row, owners)

    def keep(self, changes: Changes) -> float:
        """Returns when the run was last deleted. If that is news to the writer, nothing was written."""
        key, rounds = changes.run.key, changes.run.rounds
        row = _row(key, changes.run) if changes.longer else None
        pieces = [(key, walker, rounds, archive.pack_piece(piece)) for walker, piece in changes.pieces.items()]
        standing = [(request and json.dumps(request), key, owner) for owner, request in changes.standing.items()]
        with self._open(write=True) as database:
            deletion = _last_deletion(database, key)
            if deletion <= changes.deletion:
                _put(database, key, row, changes.owners)
                database.executemany("UPDATE claims SET standing = ? WHERE key = ? AND owner = ?", standing)
                if database.execute("SELECT 1 FROM runs WHERE key = ? AND rounds = ?", (key, rounds)).fetchone():
                    database.executemany("INSERT OR REPLACE INTO pieces VALUES (?, ?, ?, ?)", pieces)
        return deletion

    def export_run(self, key: str) -> bytes | None:
        """The run of this `key` as the bytes of an .ocprun file, or None if there is no such run."""
        with self._open() as database:
            return _data(database, key)

    def load(self, key: str) -> Run | None:
        return self._unpacked(key, self.export_run(key))

    def resume(self, key: str) -> tuple[Round | None, float]:
        """The run with what is done of its next round, and when a run of this key was last deleted."""
        with self._open() as database:
            data, deletion = _data(database, key), _last_deletion(database, key)
            rows = database.execute("SELECT walker, rounds, data FROM pieces WHERE key = ?", (key,)).fetchall()
        if not (run := self._unpacked(key, data)):
            return None, deletion
        pieces = {walker: archive.unpack_piece(packed) for walker, rounds, packed in rows if rounds == run.rounds}
        return Round(run, {walker: piece for walker, piece in pieces.items() if piece}), deletion

    def _unpacked(self, key: str, data: bytes | None) -> Run | None:
        try:
            return None if data is None else archive.unpack(data, trusted=True)
        except InputError as error:
            raise self._refusal(f"cannot give run {key}: {str(error).rstrip('.')}") from error

    def deletions(self, keys: Sequence[str]) -> dict[str, float]:
        """When a run of each key was last deleted, or zero."""
        with self._open() as database:
            return {key: _last_deletion(database, key) for key in keys}

    def entries(self) -> list[Entry]:
        """Each stored run's `key`, `summary` and the Unix time at which it was `saved`, the latest first."""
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
        """Give up the claim of `owner` to the run `key`; the owner "host" gives up everyone's.

        Returns True if no claim is left, and so the run is gone. Raises `InputError` if there was no such claim.
        """
        with self._open(write=True) as database:
            claims = database.execute("DELETE FROM claims WHERE key = ? AND ? IN (owner, ?)", (key, owner, HOST))
            if not claims.rowcount:
                raise InputError("There is no such run." if owner == HOST else "This run is not yours to delete.")
            if database.execute("SELECT 1 FROM claims WHERE key = ?", (key,)).fetchone():
                return False
            database.execute("DELETE FROM runs WHERE key = ?", (key,))
            database.execute("DELETE FROM pieces WHERE key = ?", (key,))
            when = max(time.time(), _last_deletion(database, key) + 1e-3)  # later, even if the clock was set back
            database.execute("INSERT OR REPLACE INTO deletions VALUES (?, ?)", (key, when))
            return True


def _row(key: str, run: Run) -> tuple[object, ...]:
    result = run.result(PRECISION.default)
    summary = json.dumps({name: getattr(result, name) for name in _SUMMARY})
    return key, key != run.key, run.rounds, time.time(), summary, archive.pack(run)


def _put(database: sqlite3.Connection, key: str, row: tuple[object, ...] | None, owners: tuple[str, ...]) -> None:
    if row:
        database.execute(
            """INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (key) DO UPDATE
            SET rounds = excluded.rounds, saved = excluded.saved, summary = excluded.summary, data = excluded.data
            WHERE excluded.rounds > runs.rounds""",
            row,
        )
        database.execute(
            "DELETE FROM pieces WHERE key = :key AND rounds < (SELECT rounds FROM runs WHERE key = :key)",
            {"key": key},
        )
    database.executemany("INSERT OR IGNORE INTO claims VALUES (?, ?, NULL)", [(key, owner) for owner in owners])


def _data(database: sqlite3.Connection, key: str) -> bytes | None:
    row = database.execute("SELECT data FROM runs WHERE key = ?", (key,)).fetchone()
    return row[0] if row else None


def _last_deletion(database: sqlite3.Connection, key: str) -> float:
    row = database.execute("SELECT time FROM deletions WHERE key = ?", (key,)).fetchone()
    return float(row[0]) if row else 0.0
