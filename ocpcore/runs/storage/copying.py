"""A whole store into a back-up, and a back-up's runs into a store.

Only SQLite touches the store's file, so that it deals with any journal that a crash has left.
"""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from ocpcore.errors import InputError, quoted
from ocpcore.runs.storage import archive
from ocpcore.runs.storage.store import Store, StoreDamaged, _put, _row


def snapshot(store: Store, file: Path) -> int:
    """Copy the store as it is at one moment, and count its runs."""
    with store._open() as database, closing(sqlite3.connect(file)) as copy:
        count: int = database.execute("SELECT count(*) FROM runs").fetchone()[0]
        database.backup(copy)
    return count


def is_damaged(store: Store) -> bool:
    """Any other fault is raised."""
    try:
        with store._open():
            return False
    except StoreDamaged:
        return True


def merge(source: Store, store: Store) -> tuple[int, list[str]]:
    """Add the source's runs and their owners, all or none. Of two runs with one key, the longer stays.

    Returns how many were taken, and the reason for each that was left out.
    """
    taken, left_out = 0, []
    with source._open() as old, store._open(write=True) as database:
        for key, imported, saved, data in old.execute("SELECT key, imported, saved, data FROM runs"):
            try:
                if archive.swells(data):
                    raise InputError("It unpacks to far more than any real run does.")
                run = archive.unpack(data, trusted=True)
            except InputError as error:
                left_out.append(f"Run {quoted(key)} is left out, and stays in the back-up. {error.reason}")
                continue
            summary = _row(key, run)[4]
            _put(database, key, (key, imported, run.rounds, saved, summary, data), ())
            claims = old.execute("SELECT key, owner, standing FROM claims WHERE key = ?", (key,))
            database.executemany("INSERT OR IGNORE INTO claims VALUES (?, ?, ?)", claims)
            (rounds,) = database.execute("SELECT rounds FROM runs WHERE key = ?", (key,)).fetchone()
            pieces = old.execute(
                "SELECT key, walker, rounds, data FROM pieces WHERE key = ? AND rounds = ?", (key, rounds)
            )
            sound = (piece for piece in pieces if not archive.swells(piece[-1]))
            database.executemany("INSERT OR IGNORE INTO pieces VALUES (?, ?, ?, ?)", sound)
            taken += 1
    return taken, left_out


def check(source: Store) -> None:
    """Raises an error unless it holds plain tables, with the kinds of value that a store writes."""
    with source._open() as database:
        # A view or a computed column could run for ever.
        for (statement,) in database.execute("SELECT upper(sql) FROM sqlite_master WHERE sql IS NOT NULL"):
            if not statement.startswith("CREATE TABLE ") or "AS" in statement.replace("(", " ").split():
                raise ValueError("not a plain table")
        for key, kind, saved in database.execute("SELECT key, typeof(data), saved FROM runs"):
            if not (isinstance(key, str) and key.isalnum() and kind == "blob" and 0 <= float(saved) < 1e11):
                raise ValueError("not a run")
        for owner, standing in database.execute("SELECT owner, standing FROM claims"):
            if not (isinstance(owner, str) and isinstance(json.loads(standing or "{}"), dict)):
                raise ValueError("not a claim")
        database.execute("SELECT imported, walker, pieces.rounds, pieces.data FROM runs, pieces LIMIT 0")
