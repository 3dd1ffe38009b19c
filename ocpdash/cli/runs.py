"""`ocp-explorer runs`: the host's view of the store."""

import json
from datetime import UTC, datetime
from pathlib import Path

import typer

from ocpcore import InputError, Store
from ocpcore.errors import quoted
from ocpcore.runs.storage.store import HOST
from ocpcore.table import table_of
from ocpdash.cli.output import file_errors, print_csv

app = typer.Typer(help="List, export, import and delete stored runs.", no_args_is_help=True)


@app.command("list")
def list_runs() -> None:
    """Print every stored run as CSV, the latest first."""
    rows = [
        (
            entry.key,
            datetime.fromtimestamp(int(entry.saved), UTC).isoformat(),
            entry.summary["seed"],
            entry.summary["relative_error"],
            json.dumps(entry.summary["parameters"]),
            entry.revision,
            entry.earlier,
        )
        for entry in Store().entries()
    ]
    columns = ["key", "saved", "seed", "relative_error", "parameters", "sampler_revision", "earlier_sampler"]
    print_csv(table_of(rows, columns=columns))


@app.command("export")
def export_run(key: str, file: Path) -> None:
    """Write a run, with its walkers, to a new file."""
    data = Store().export_run(key)
    if data is None:
        raise InputError(f"There is no run {quoted(key)}.")
    with file_errors(file), file.open("xb") as stream:
        stream.write(data)


@app.command("import")
def import_run(file: Path) -> None:
    """Take in a run that you trust, so that it can go on here. Prints its key."""
    with file_errors(file), file.open("rb") as stream:
        data = stream.read(100_000_000)
    print(Store().import_run(data, HOST))


@app.command("delete")
def delete_run(key: str) -> None:
    """Delete a run, whoever made it."""
    Store().delete(key, HOST)
