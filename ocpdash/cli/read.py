"""`ocp-explorer read`, and the options that `fit` shares with it."""

import csv
import sys
from typing import Annotated, Any

import typer

from ocpcore.measurements import reader
from ocpcore.measurements.export import spreadsheet_text
from ocpcore.measurements.series import Reading
from ocpdash.cli.options import Given, Option, picked, takes

_ROWS_PRINTED = 20

Files = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="Tables (CSV, text, xlsx) or impedance exports.")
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


def reading_from(files: list[str], given: Given) -> Reading:
    """Read the files with the `READ` options among those given, and print the account of it."""
    reading = reader.read(files, **picked(given, READ))
    print_notes(reading)
    return reading


@takes(*READ)
def read(files: Files, **given: Any) -> None:
    """Read measurement files and print their capacitance against voltage as CSV."""
    reading = reading_from(files, given)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(("series", "voltage_V", "capacitance_uF_cm2"))
    for series in reading.series:
        name = spreadsheet_text(series.name)
        points = zip(series.voltage_V.tolist(), series.capacitance_uF_cm2.tolist(), strict=True)
        writer.writerows((name, f"{voltage:.12g}", f"{capacitance:.12g}") for voltage, capacitance in points)
