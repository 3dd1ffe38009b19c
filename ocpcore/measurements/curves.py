"""From a table to curves of capacitance against voltage."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements import sizes, spectra
from ocpcore.measurements.account import Account
from ocpcore.measurements.charge import differentiate
from ocpcore.measurements.columns import Columns
from ocpcore.measurements.export import original_text, printable
from ocpcore.measurements.layout import Layout, Pair, find_layout, label
from ocpcore.measurements.options import Answers
from ocpcore.measurements.tables import Table


class Curve(NamedTuple):
    """Points in the order of the file. A curve with a `frequency_hz` is a spectrum at a single bias."""

    name: str
    voltage: np.ndarray
    capacitance: np.ndarray
    frequency_hz: float | None = None


def read_curves(table: Table, answers: Answers, bias: float | None, account: Account) -> list[Curve]:
    layout = find_layout(table, answers)
    sizes.check_count(len(layout.pairs), sizes.MAX_SERIES, "series")
    columns = Columns(table, layout, answers, account)
    if columns.settings.instrument:
        account.note(f"The layout is that of {columns.settings.instrument}.")
    curves: list[Curve] = []
    for pair in layout.pairs:
        if pair.quantity == "impedance" and pair.voltage is not None and columns.is_placeholder(pair.voltage):
            pair = pair._replace(voltage=None)
        empty = [each for each in (pair.voltage, pair.value) if each is not None and not columns.has_numbers(each)]
        if not empty:
            curves += _curves(columns, layout, pair, bias)
        elif len(layout.pairs) > 1:
            account.warn(f"There are no numbers in {label(table, empty[0])}, so its series is left out.")
        elif columns.rows:
            raise InputError(f"There are no numbers in {label(table, empty[0])}.")
        else:
            raise InputError(
                "No row has as many cells as the header. If commas separate both cells and decimals, "
                "save the file with semicolons or tabs."
            )
    return curves


def _curves(columns: Columns, layout: Layout, pair: Pair, bias: float | None) -> Iterator[Curve]:
    account = columns.account
    voltage = None if pair.voltage is None else columns.values(pair.voltage, "voltage")
    value = columns.values(pair.value, pair.quantity)
    # Beside a longer series, a shorter one is padded with empty cells.
    own = [columns.cells[each] for each in (pair.voltage, pair.value) if each is not None]
    rows = np.array([len(layout.pairs) == 1 or any(cells) for cells in zip(*own, strict=True)])
    for column, numbers, quantity in ((pair.voltage, voltage, "voltage"), (pair.value, value, pair.quantity)):
        if column is not None and numbers is not None:
            columns.report_gaps(column, rows & ~np.isfinite(numbers), quantity)
            rows &= np.isfinite(numbers)

    point_frequency = None
    if pair.quantity == "impedance" or layout.frequency is not None:
        frequency = spectra.frequencies(columns, layout.frequency)
        columns.leave_out(rows & ~np.isfinite(frequency), "no usable frequency")
        rows = spectra.at_chosen_frequency(columns, frequency, rows & np.isfinite(frequency))
        if not rows.any():
            return
        voltage = spectra.biases(columns, voltage, rows, bias)
        if spectra.is_one_bias(voltage[rows]):
            point_frequency = float(frequency[rows][0])
        if pair.quantity == "impedance":
            account.note("C = −1/(2πf Im Z).")
            columns.leave_out(rows & (value >= 0), "Im Z ≥ 0: inductive, so it has no capacitance")
            rows &= value < 0
            value = -1e6 / (2 * np.pi * frequency * value)
    elif bias is not None:
        account.warn("The given bias is not used, as the file is a curve and not a spectrum.")
    assert voltage is not None  # Only a spectrum may lack the column.

    for name, members in _groups(columns, layout, np.flatnonzero(rows)).items():
        points = voltage[members], value[members]
        if pair.quantity == "charge":
            points = differentiate(*points, account)
        yield Curve(", ".join(filter(None, (name, pair.name))), *points, None if name else point_frequency)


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
    return {original_text(name): members for name, members in groups.items()}
