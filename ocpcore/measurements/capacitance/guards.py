"""Refusals of answers and layouts that would turn something else into a capacitance."""

import re

import numpy as np

from ocpcore.errors import InputError, quoted
from ocpcore.measurements.series import Question
from ocpcore.measurements.tables.finding import Table
from ocpcore.measurements.tables.numerals import is_number, parse_numeral
from ocpcore.measurements.tables.roles import ROLES, quantity_of
from ocpcore.units import Floats

SAY_COLUMNS = "Say what each column is."
_NEVER_MISTAKEN = ("impedance", "admittance", "angle", "frequency", "time", "current", "temperature")


def label(table: Table, column: int) -> str:
    """A column's name in a message."""
    text = table.headings[column].text
    return f"column {quoted(text)}" if text else f"column {column + 1}"


def objection(table: Table, column: int, role: str) -> str:
    """Why the column's own heading rules out this role, or nothing."""
    heading, wanted = table.headings[column], quantity_of(role)
    name, title = label(table, column), ROLES[role].title
    if role in ("index", "series"):
        return ""
    if heading.unit and heading.unit.quantity not in (wanted, "share"):
        return f"{title} cannot come from {name}, which is in {heading.unit}."
    if heading.role == "total":
        return f"{title} cannot come from {name}, which holds a battery cycler's running totals."
    # One letter says too little to overrule the user, unless it is the usual one for ohms.
    telling = len(heading.text) > 1 or heading.text in ("R", "Z")
    if telling and heading.role in ROLES and quantity_of(heading.role) != wanted:
        if heading.role == "index":
            return f"{title} cannot come from {name}, which holds row numbers."
        if quantity_of(heading.role) in (*_NEVER_MISTAKEN, ""):
            held = ROLES[heading.role]
            ohms = {"impedance": ", in ohms", "angle": ", in degrees"}.get(held.quantity, "")
            return f"{title} cannot come from {name}, whose heading means {held.title}{ohms}."
    return ""


def _numbers(sample: list[list[str]], column: int) -> Floats:
    numerals = (parse_numeral(cells[column]) for cells in sample if column < len(cells))
    values = np.array([numeral.value for numeral in numerals if numeral], dtype=float)
    return values[np.isfinite(values)]


def refuse_spectrum(table: Table) -> None:
    """Refuse a column with no known heading whose values step evenly through two decades or more."""
    sample = table.sample(100)
    for column, heading in enumerate(table.headings[:20]):
        if heading.role in ("", "x", "y") or (heading.role == "frequency" and not heading.unit):
            values = np.unique(_numbers(sample, column))
            if len(values) >= 4 and values[0] > 0 and values[-1] >= 100 * values[0]:
                steps = np.diff(np.log(values))
                if steps.max() < 2 * steps.min():
                    raise Question(
                        f"The values in {label(table, column)} step through decades, as frequencies do, so this "
                        f"looks like an impedance spectrum in ohms, and no curve of capacitance. {SAY_COLUMNS}",
                        "columns",
                    )


def check_values(table: Table, column: int, role: str, option: str) -> None:
    """For a column that only an answer or its place makes a capacitance or a charge."""
    values, name = _numbers(table.sample(200), column), label(table, column)
    title = ROLES[role].title
    if len(values) >= 4 and values[0] in (0, 1) and (np.diff(values) == 1).all():
        raise InputError(f"{title} cannot come from {name}, which counts {values[0]:g}, {values[1]:g}, "
                         f"{values[2]:g}…: it holds row numbers.", option)  # fmt: skip
    if role != "charge" and len(values) and np.median(values) < 0:
        raise Question(
            f"{title} cannot come from {name}, which is mostly negative, as Im Z in ohms or a phase in degrees "
            f"would be. {SAY_COLUMNS}",
            "columns",
        )


def surplus_columns(table: Table) -> int:
    """How many more columns of numbers every row has than the header has names."""
    named = max((column + 1 for column, heading in enumerate(table.headings) if heading.text), default=0)
    rows = [cells for cells in table.sample(20) if sum(map(is_number, cells)) > 1]
    if not named or not rows:
        return 0
    return max(0, min(max(i + 1 for i, cell in enumerate(cells) if is_number(cell)) for cells in rows) - named)


def refuse_shifted(table: Table, surplus: int) -> Question:
    commas = table.separator == "," and not any(re.search(r"\d\.\d", text) for text in table.rows.texts[:20])
    return Question(
        f"The rows have {surplus} more column(s) of numbers than the header has names. "
        + "If commas separate both cells and decimals, save the file with semicolons or tabs. Otherwise: " * commas
        + f"A heading is missing, so the others may be shifted. {SAY_COLUMNS}",
        "columns",
    )


def refuse_zeroed_voltage(table: Table, column: int) -> None:
    """A voltage that drops to exactly 0 after the first row, while another moves, was not recorded."""
    sample = table.sample(2000)
    values = _numbers(sample, column)
    if len(values) < 3 or not values[0] or values[1:].any():
        return
    for other, heading in enumerate(table.headings):
        in_volts = heading.unit and heading.unit.quantity == "voltage" and "|" not in heading.text
        if other != column and in_volts and len(moving := _numbers(sample, other)) and np.ptp(moving) > 0.005:
            raise Question(
                f"After the first row, {label(table, column)} is all zeros, while {label(table, other)} moves: the "
                "bias was not recorded there. Choose the column that holds it.",
                "voltage_column",
                (heading.text, table.headings[column].text),
            )
