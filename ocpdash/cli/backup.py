"""`ocp-explorer backup` and `restore`."""

from pathlib import Path

from ocpcore.backup import Report, back_up
from ocpcore.backup import restore as restore_from
from ocpcore.data_folder import data_folder
from ocpcore.errors import InputError
from ocpdash.cli.output import finish


def backup(file: Path) -> None:
    """Write all runs and all visitors' measurements to a new file. The server may be running."""
    try:
        report = back_up(file)
    except OSError as error:
        raise InputError(f"{file} was not written: {_cause(error)}.") from None
    _show(report, f"Backed up from {data_folder()}")


def restore(file: Path) -> None:
    """Add a back-up that you trust to the data folder. Nothing there is lost. Stop the server first."""
    try:
        report = restore_from(file)
    except OSError as error:
        raise InputError(f"{file} was not restored: {_cause(error)}. Put that right, and try again.") from None
    _show(report, f"Restored to {data_folder()}")


def _cause(error: OSError) -> str:
    return f"{error.strerror or error}" + (f" ({error.filename})" if error.filename else "")


def _show(report: Report, what: str) -> None:
    print(f"{what}: {report.runs} run(s), and the measurements of {report.visitors} visitor(s).")
    finish(report.warnings)
