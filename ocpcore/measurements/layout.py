"""Decides which columns of a table make curves."""

from collections.abc import Sequence
from typing import NamedTuple

from ocpcore.errors import quoted
from ocpcore.measurements.cells import split
from ocpcore.measurements.export import printable
from ocpcore.measurements.headings import Heading
from ocpcore.measurements.numerals import is_number
from ocpcore.measurements.options import Answers
from ocpcore.measurements.series import Question
from ocpcore.measurements.tables import Table


class Pair(NamedTuple):
    """The columns of one curve, counted from 0. A spectrum may have no voltage column."""

    voltage: int | None
    value: int
    quantity: str
    name: str


class Layout(NamedTuple):
    pairs: list[Pair]
    frequency: int | None
    series: int | None


def find_layout(table: Table, answers: Answers) -> Layout:
    headings = table.headings
    values = _chosen(table, answers.value_column, "value_column") or _value_columns(headings)
    voltages = _chosen(table, answers.voltage_column, "voltage_column") or _voltage_columns(headings, values)
    if not (values and voltages):
        voltages, values = _by_position(table, voltages, values)
    if not values:
        raise _which("No column is headed as a capacitance, a charge or Im Z.", "value_column", table)
    quantities = [_quantity(headings[column], answers) for column in values]
    # Outside a spectrum, a bare "f" may be anything.
    frequencies = (
        column
        for column in _columns(headings, "frequency")
        if quantities[0] == "impedance" or headings[column].unit or "freq" in headings[column].text.lower()
    )
    frequency = next(frequencies, None)
    voltages = [column for column in voltages if column not in values]
    partners: Sequence[int | None]
    if len(voltages) > 1:
        partners = _partners(table, voltages, values)
    elif voltages or quantities[0] == "impedance" or frequency is not None:
        partners = [voltages[0] if voltages else None] * len(values)
    else:
        raise _which("No column is headed as a voltage.", "voltage_column", table)
    pairs = [
        Pair(voltage, value, quantity, _name(table, voltage, value, len(voltages) > 1, len(values) > 1))
        for voltage, value, quantity in zip(partners, values, quantities, strict=True)
    ]
    return Layout(pairs, frequency, next(iter(_columns(headings, "series")), None))


def label(table: Table, column: int) -> str:
    """A column's name in a message."""
    text = table.headings[column].text
    return f"column {quoted(text)}" if text else f"column {column + 1}"


def _columns(headings: Sequence[Heading], role: str) -> list[int]:
    return [column for column, heading in enumerate(headings) if heading.role == role]


def _value_columns(headings: Sequence[Heading]) -> list[int]:
    """Im Z comes before the capacitances that an instrument derives from it, and those before charge."""
    spectrum = ["impedance"] if _columns(headings, "frequency") else []
    for role in (*spectrum, "capacitance", "impedance", "charge", "y"):
        if columns := _columns(headings, role):
            if role == "impedance":
                return columns[:1] if len(_columns(headings, "voltage")) != len(columns) else columns
            # The same curve is often given twice, raw and for unit area.
            per_area = [column for column in columns if (unit := headings[column].unit) and unit.per_area]
            with_unit = [column for column in columns if headings[column].unit]
            has_spare = len(_columns(headings, "voltage")) < len(columns)
            return (per_area or with_unit or columns) if has_spare else columns
    return []


def _voltage_columns(headings: Sequence[Heading], values: list[int]) -> list[int]:
    columns = _columns(headings, "voltage") or _columns(headings, "x")
    named = [column for column in columns if headings[column].named]
    with_unit = [column for column in named if headings[column].unit]
    return columns if len(columns) == len(values) else with_unit or named or columns


def _by_position(table: Table, voltages: list[int], values: list[int]) -> tuple[list[int], list[int]]:
    """Of just two columns of numbers, an unfamiliar one takes the part that is open: voltage first."""
    sample = [split(row.text, table.separator) for row in table.rows[:50]]
    filled = [
        column
        for column in range(len(table.headings))
        if any(column < len(cells) and is_number(cells[column]) for cells in sample)
    ]
    unfamiliar = [
        column
        for column in filled
        if column not in voltages + values
        and table.headings[column].role in ("", "x", "y")
        and not set(table.headings[column].text) & set("([/")
    ]
    if len(filled) != 2 or len(unfamiliar) != (not voltages) + (not values):
        return voltages, values
    return voltages or unfamiliar[:1], values or unfamiliar[-1:]


def _partners(table: Table, voltages: list[int], values: list[int]) -> list[int]:
    """With tables side by side, each value column belongs to the voltage column of its own table."""
    if voltages[0] < values[0]:
        partners = [max(each for each in voltages if each < value) for value in values]
    else:
        partners = [min((each for each in voltages if each > value), default=-1) for value in values]
    if set(partners) != set(voltages):
        raise _which("Several columns hold a voltage.", "voltage_column", table, voltages)
    return partners


def _quantity(heading: Heading, answers: Answers) -> str:
    if heading.role in ("capacitance", "charge", "impedance"):
        return heading.role
    return "charge" if "charge" in answers.units and "capacitance" not in answers.units else "capacitance"


def _name(table: Table, voltage: int | None, value: int, side_by_side: bool, several: bool) -> str:
    """WebPlotDigitizer and many spreadsheets put a curve's name above one of its two columns."""
    heading = table.headings[value]
    if side_by_side or (heading.role == "y" and len(table.captions) > 1):
        for column in (value, voltage):
            if column is not None and column < len(table.captions) and table.captions[column]:
                return table.captions[column]
    return heading.text if several else ""


def _choices(table: Table, columns: Sequence[int]) -> list[str]:
    """Headings where they are unique and can be shown as they are, otherwise numbers."""
    texts = [heading.text for heading in table.headings]
    return [
        text if text and texts.count(text) == 1 and printable(text) == text else str(column + 1)
        for column in columns
        for text in [texts[column]]
    ]


def _which(problem: str, option: str, table: Table, columns: Sequence[int] = ()) -> Question:
    choices = _choices(table, columns or range(len(table.headings)))
    return Question(f"{problem} Choose one of: {printable(', '.join(choices), 300)}.", option, choices)


def _chosen(table: Table, answer: str | None, option: str) -> list[int]:
    if answer is None:
        return []
    by_heading = [heading.text.casefold() for heading in table.headings]
    for names in (by_heading, [str(column + 1) for column in range(len(by_heading))]):
        if answer.casefold() in names:
            return [names.index(answer.casefold())]
    raise _which(f"There is no column {quoted(answer)}.", option, table)
