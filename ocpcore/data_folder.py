"""The folder that holds the runs and the visitors' measurements."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import platformdirs

from ocpcore.errors import InputError


def data_folder(given: str | Path | None = None) -> Path:
    """The one that is given, or `OCP_DATA_DIR`, or the user's data folder, as an absolute path."""
    literal = Path(given or os.environ.get("OCP_DATA_DIR") or platformdirs.user_data_path("ocp-explorer"))
    folder = Path(os.path.expanduser(literal))  # noqa: PTH111, since pathlib's raises for an unknown user
    # Earlier versions made a folder named ~, whose data must still be found.
    return Path(os.path.realpath(literal if _holds_data(literal) and not _holds_data(folder) else folder))


def _holds_data(folder: Path) -> bool:
    return any(os.path.lexists(folder / name) for name in ("runs.sqlite", "measurements"))


def _lock() -> "closing[sqlite3.Connection]":
    """An empty database, since SQLite's locks work on every system and end with their process."""
    data_folder().mkdir(parents=True, exist_ok=True)
    return closing(sqlite3.connect(data_folder() / "server.lock", timeout=0, isolation_level=None))


@contextmanager
def with_server() -> Iterator[None]:
    """Marks the folder as in use. Several servers may share it, and one that cannot mark it still starts."""
    with ExitStack() as held:
        with suppress(OSError, sqlite3.Error):
            held.enter_context(_lock()).executescript("BEGIN; SELECT * FROM sqlite_master")
        yield


@contextmanager
def without_server() -> Iterator[None]:
    """A server would write what it holds in memory over any change to a visitor's file."""
    with ExitStack() as held:
        try:
            held.enter_context(_lock()).execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise InputError(f"A server is using {data_folder()}. Stop it first.") from None
        yield
