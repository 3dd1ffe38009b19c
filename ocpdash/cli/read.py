"""`ocp-explorer read`, and the options that `fit` shares with it."""

import csv
import math
import sys
from typing import Annotated, Any

import typer

from ocpcore.measurements import reader
from ocpcore.measurements.export import spreadsheet_text
from ocpcore.measurements.options import COLUMN_OPTIONS
from ocpcore.measurements.series import Reading
from ocpcore.units import Floats
from ocpdash.cli.options import Given, Option, flag, picked, takes

_ROWS_PRINTED = 20
_COLUMNS = ("voltage_V", "capacitance_uF_cm2", "temperature_K", "error_uF_cm2", "exponent")

Files = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="Tables (CSV, text, xlsx, xls, ods) or instruments' exports.")
]
READ = tuple(Option(name, option.help, "VALUE") for name, option in reader.OPTIONS.items())


def print_notes(reading: Reading) -> None:
    """Say on standard error what was understood, what is doubtful and what was left out."""
    lines = [*reading.notes, *(f"Warning: {warning}" for warning in reading.warnings)]
    if reading.left_out_count:
        shown = reading.left_out[:_ROWS_PRINTED]
        lines.append(f"Rows left out: {reading.left_out_count}")
        lines += [f"  {row.file}, line {row.line} ({row.reason}): {row.text}" for row in shown]
        if reading.left_out_count > len(shown):
            lines.append(f"  and {reading.left_out_count - len(shown)} more")
    print(*lines, sep="\n", file=sys.stderr)


def attempt_from(files: list[str], given: Given) -> reader.Attempt:
    """Read the files with the `READ` options among those given, and print the account of it."""
    attempt = reader.attempt(files, picked(given, READ))
    if attempt.reading:
        print_notes(attempt.reading)
    return attempt


def refuse(attempt: reader.Attempt) -> None:
    """Name every file that was refused, with its first rows if its columns were not understood."""
    for refusal, preview, _ in attempt.files:
        if refusal and preview and refusal.option in COLUMN_OPTIONS:
            rows = (" | ".join(cells) for cells in (preview.headings, *preview.rows) if any(cells))
            print("The table begins:", *rows, sep="\n  ", file=sys.stderr)
            print("Name its columns in order, as in --columns frequency,Zreal,-Zimag", file=sys.stderr)
    for error in attempt.refusals[:-1]:
        print(f"Error: {flag(error.option) + ': ' if error.option else ''}{error.reason}", file=sys.stderr)
    if attempt.refusals:
        raise attempt.refusals[-1]


@takes(*READ)
def read(files: Files, **given: Any) -> None:
    """Read measurement files and print their capacitance as CSV. A file that is refused does not stop the rest."""
    attempt = attempt_from(files, given)
    if attempt.reading:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(("series", *_COLUMNS))
        for series in attempt.reading.series:
            cells = (_cells(getattr(series, column), len(series.voltage_V)) for column in _COLUMNS)
            writer.writerows(zip([spreadsheet_text(series.name)] * len(series.voltage_V), *cells, strict=True))
    refuse(attempt)


def _cells(values: Floats | None, count: int) -> list[str]:
    return (
        [""] * count if values is None else ["" if math.isnan(each) else f"{each:.12g}" for each in values.tolist()]
    )
