"""`ocp-explorer read`, and the options that `fit` shares with it."""

import csv
import io
import sys
from typing import Annotated, Any

import typer

from ocpcore.measurements import reader
from ocpcore.measurements.export import spreadsheet_text
from ocpcore.measurements.series import Reading

_ROWS_PRINTED = 20


def _option(name: str, metavar: str) -> Any:
    return typer.Option(f"--{name.replace('_', '-')}", help=reader.OPTIONS[name].help, metavar=metavar)


# All are text, so that the library checks them and words the refusal as it does for the page.
Files = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="Tables (CSV, text, xlsx) or impedance exports.")
]
AreaCm2 = Annotated[str | None, _option("area_cm2", "S")]
FrequencyHz = Annotated[str | None, _option("frequency_hz", "F")]
VoltageUnit = Annotated[str | None, _option("voltage_unit", "UNIT")]
CapacitanceUnit = Annotated[str | None, _option("capacitance_unit", "UNIT")]
ChargeUnit = Annotated[str | None, _option("charge_unit", "UNIT")]
BiasV = Annotated[str | None, _option("bias_v", "V1,V2,...")]
VoltageColumn = Annotated[str | None, _option("voltage_column", "COLUMN")]
ValueColumn = Annotated[str | None, _option("value_column", "COLUMN")]
DecimalMark = Annotated[str | None, _option("decimal_mark", "point|comma")]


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


def read(
    files: Files,
    area_cm2: AreaCm2 = None,
    frequency_hz: FrequencyHz = None,
    voltage_unit: VoltageUnit = None,
    capacitance_unit: CapacitanceUnit = None,
    charge_unit: ChargeUnit = None,
    bias_v: BiasV = None,
    voltage_column: VoltageColumn = None,
    value_column: ValueColumn = None,
    decimal_mark: DecimalMark = None,
) -> None:
    """Read measurement files and print their capacitance against voltage as CSV."""
    reading = reader.read(
        files,
        area_cm2=area_cm2,
        frequency_hz=frequency_hz,
        voltage_unit=voltage_unit,
        capacitance_unit=capacitance_unit,
        charge_unit=charge_unit,
        bias_v=bias_v,
        voltage_column=voltage_column,
        value_column=value_column,
        decimal_mark=decimal_mark,
    )
    print_notes(reading)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Names may be in any script, whatever the locale.
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(("series", "voltage_V", "capacitance_uF_cm2"))
    for series in reading.series:
        name = spreadsheet_text(series.name)
        points = zip(series.voltage_V.tolist(), series.capacitance_uF_cm2.tolist(), strict=True)
        writer.writerows((name, f"{voltage:.12g}", f"{capacitance:.12g}") for voltage, capacitance in points)
