"""The folder that holds the runs and the visitors' measurements."""

import os
from pathlib import Path

import platformdirs


def data_folder(given: str | Path | None = None) -> Path:
    """The one that is given, or `OCP_DATA_DIR`, or the user's data folder, as an absolute path."""
    literal = Path(given or os.environ.get("OCP_DATA_DIR") or platformdirs.user_data_path("ocp-explorer"))
    folder = Path(os.path.expanduser(literal))  # noqa: PTH111, since pathlib's raises for an unknown user
    # Earlier versions made a folder named ~, whose data must still be found.
    return Path(os.path.realpath(literal if _holds_data(literal) and not _holds_data(folder) else folder))


def _holds_data(folder: Path) -> bool:
    return any(os.path.lexists(folder / name) for name in ("runs.sqlite", "measurements"))
