"""From a table to curves of capacitance."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.capacitance import guards, mapping, temperatures, voltammogram
from ocpcore.measurements.capacitance.alternating import Signal
from ocpcore.measurements.capacitance.charge import differentiate
from ocpcore.measurements.capacitance.columns import Columns
from ocpcore.measurements.capacitance.layout import Layout, Source, find_layout
from ocpcore.measurements.capacitance.points import Curve, members
from ocpcore.measurements.export import original_text, printable
from ocpcore.measurements.instruments.settings import Settings, read_settings
from ocpcore.measurements.options import USUAL_UNITS, Answers
from ocpcore.measurements.reading_log import ReadingLog
from ocpcore.measurements.tables.finding import Table
from ocpcore.units import Floats

_TOP_ROWS = 500


def read_curves(table: Table, fallback: str, answers: Answers, log: ReadingLog) -> list[Curve]:
    """`fallback` names the curves that the table does not name itself."""
    settings = read_settings(table)
    log.preview = mapping.preview(table)
    log.kind.add(settings.instrument.name)
    if answers.columns:
        table = mapping.as_answered(table, answers.columns)
    else:
        _check_header(table, settings, log)
    layout = find_layout(table, settings, answers, log)
    log.kind |= {source.role for source in layout.sources} | (layout.shared.keys() & {"frequency"})
    if not settings.instrument.name and "frequency" not in layout.shared:
        # Plain tables go by their unit, since one author may head the same quantity in several ways.
        log.kind |= {str(table.headings[source.value].unit) for source in layout.sources}
    sizes.check_count(len(layout.sources), sizes.MAX_SERIES, "series")
    _ask_units_early(table, layout, settings, answers)
    columns = Columns(table, layout, settings, answers, log)
    if settings.instrument.name:
        log.note(f"The layout is that of {settings.instrument.name}.")
    curves: list[Curve] = []
    for source in layout.sources:
        if (
            source.voltage is not None
            and settings.instrument.zero_bias_is_blank
            and columns.all_zero(source.voltage)
        ):
            source = source._replace(voltage=None if "frequency" in layout.shared else source.voltage)
        empty = [
            each for each in (source.voltage, source.value) if each is not None and not columns.has_numbers(each)
        ]
        if not empty:
            referenced = source.voltage is not None and table.headings[source.voltage].against_reference
            curves += (
                replace(curve, against_reference=referenced) for curve in _curves(columns, layout, source, fallback)
            )
        elif len(layout.sources) > 1:
            log.warn(f"There are no numbers in {guards.label(table, empty[0])}, so its series is left out.")
        elif columns.rows:
            raise InputError(f"There are no numbers in {guards.label(table, empty[0])}.")
        else:
            raise InputError(
                "No row has as many cells as the header. If commas separate both cells and decimals, "
                "save the file with semicolons or tabs."
            )
    return curves


def _ask_units_early(table: Table, layout: Layout, settings: Settings, answers: Answers) -> None:
    """A long table's top shows whether a unit is lacking, so that question need not wait for all its rows."""
    if len(table.rows) <= 10 * _TOP_ROWS:
        return
    top, source = replace(table, rows=table.rows[:_TOP_ROWS]), layout.sources[0]
    try:
        columns = Columns(top, layout, settings, answers, ReadingLog())
    except InputError:  # a later number may settle the decimal mark
        return
    for column, role in (source.voltage, "voltage"), (source.value, source.role):
        if column is not None and role in USUAL_UNITS and columns.has_numbers(column):
            columns.unit(column, role)


def _check_header(table: Table, settings: Settings, log: ReadingLog) -> None:
    """An instrument heads every column. A person may leave a calculation beside the table unheaded."""
    if not (surplus := guards.surplus_columns(table)):
        return
    if settings.instrument.name or table.headings[-1].text:
        raise guards.refuse_shifted(table, surplus)
    log.warn("The last column has no heading. If a heading is missing further left, the others are shifted.")


def _curves(columns: Columns, layout: Layout, source: Source, fallback: str) -> Iterator[Curve]:
    # Beside a longer series, a shorter one is padded with empty cells.
    own = [columns.cells[each] for each in (source.voltage, source.value) if each is not None]
    rows = np.fromiter(map(any, zip(*own, strict=True)), bool) | (len(layout.sources) == 1)
    voltage = None
    if source.voltage is not None:
        voltage = columns.values(source.voltage, "voltage")
        rows = columns.usable(rows, source.voltage, voltage, "voltage")
    temperature, unitless = temperatures.of_rows(columns, layout.shared.get("temperature"))
    signal = None if source.role in ("charge", "current") else Signal(columns, layout, source, rows)
    if signal:
        rows = signal.rows
    else:
        time = None
        if "time" in layout.shared and columns.has_numbers(layout.shared["time"]):
            time = columns.values(layout.shared["time"], "time")
            rows = columns.usable(rows, layout.shared["time"], time, "time")
        elif source.role == "current":
            voltammogram.set_rate(columns)  # asked first: it tells the user what the file is taken for
        value = columns.values(source.value, source.role)
        rows = columns.usable(rows, source.value, value, source.role)
    for group, indices in _by_unitless(_groups(columns, layout, np.flatnonzero(rows)), unitless, fallback).items():
        name = ", ".join(filter(None, (group, source.name))) or fallback
        if signal:
            mask = np.zeros(len(rows), dtype=bool)
            mask[indices] = True
            if curve := signal.curve(name, mask, voltage, temperature):
                yield replace(curve, name=name, lone_spectrum=curve.lone_spectrum and not group)
            continue
        assert voltage is not None  # Only a small signal may lack the column.
        if columns.answers.bias_v is not None:
            columns.log.warn("The given bias is not used, as the file is a curve and not a spectrum.")
        for sweep in (np.array(indices)[each] for each in members(temperatures.set_points(temperature[indices]))):
            if source.role == "charge":
                points = differentiate(voltage[sweep], value[sweep], columns.log)
                yield Curve.of(*points, float(temperature[sweep].mean()), name)
            else:
                found = voltammogram.curves(columns, sweep, voltage, value, time, temperature)
                yield from (curve.named(name, curve.name) for curve in found)


def _by_unitless(groups: dict[str, list[int]], temperature: Floats | None, fallback: str) -> dict[str, list[int]]:
    """Temperatures make separate series even where their unit is not known."""
    if temperature is None or temperatures.set_points(temperature).max() < 1:
        return groups
    parted = {}
    for name, rows in groups.items():
        for own in members(temperatures.set_points(temperature[rows])):
            part = np.array(rows)[own]
            parted[f"{name or fallback}, T = {temperature[part].mean():.4g}"] = part.tolist()
    sizes.check_count(len(parted), sizes.MAX_SERIES, "series")
    return parted


def _groups(columns: Columns, layout: Layout, rows: np.ndarray) -> dict[str, list[int]]:
    """The rows of each series that a column of names sets apart."""
    everything = {"": rows.tolist()} if len(rows) else {}
    if layout.series is None:
        return everything
    # Names that differ only in what cannot be seen are the same name.
    tidy = {cell: " ".join(printable(cell, 1000).split()) for cell in set(columns.cells[layout.series])}
    groups: dict[str, list[int]] = {}
    name = ""
    for row in rows.tolist():
        # People type a name on its first row only.
        name = tidy[columns.cells[layout.series][row]] or name
        groups.setdefault(name, []).append(row)
    # A "sample" that changes with nearly every row numbers the points instead.
    if 2 * len(groups) > len(rows) and columns.table.headings[layout.series].text.lower() != "series":
        return everything
    sizes.check_count(len(groups), sizes.MAX_SERIES, "series")
    return {original_text(name): own for name, own in groups.items()}
