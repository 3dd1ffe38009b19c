"""Shows the user the top of a table, and takes the user's word for what each column is."""

from dataclasses import replace
from itertools import zip_longest

from ocpcore.errors import InputError
from ocpcore.measurements.capacitance import guards
from ocpcore.measurements.export import printable
from ocpcore.measurements.series import Preview
from ocpcore.measurements.tables.finding import Table
from ocpcore.measurements.tables.headings import Heading
from ocpcore.measurements.tables.roles import ROLES, quantity_of

_ROWS, _COLUMNS = 5, 40


def _trusted(table: Table) -> Table:
    """A header that is too short may be shifted, so none of it counts."""
    if not guards.surplus_columns(table):
        return table
    return replace(table, headings=(Heading(""),) * max(map(len, table.sample(20))))


def preview(table: Table) -> Preview:
    headings = _trusted(table).headings[:_COLUMNS]
    written = [*(heading.text for heading in table.headings), *[""] * len(headings)][: len(headings)]
    rows = [[*cells, *[""] * len(headings)][: len(headings)] for cells in table.sample(_ROWS)]
    words = [
        "-" * (heading.sign < 0) + ROLES[heading.role].word if heading.role in ROLES else "" for heading in headings
    ]
    return Preview(_shown(written), tuple(map(_shown, rows)), tuple(words))


def _shown(cells: list[str]) -> tuple[str, ...]:
    return tuple(printable(cell, 40) for cell in cells)


def as_answered(table: Table, answers: tuple[Heading | None, ...]) -> Table:
    """The table with the roles that the user gives. A unit that the file names still holds."""
    table = _trusted(table)
    if any(answers[len(table.headings) :]):
        raise InputError(f"{len(answers)} columns are named, and the table has {len(table.headings)}.", "columns")
    headings = []
    for column, (own, said) in enumerate(zip_longest(table.headings, answers[: len(table.headings)])):
        if said is None:
            headings.append(Heading(own.text, "other"))
            continue
        if reason := guards.objection(table, column, said.role):
            raise InputError(reason, "columns")
        if own.unit and said.unit and own.unit != said.unit:
            name = guards.label(table, column)
            raise InputError(f"The file gives {name} in {own.unit}, not in {said.unit}.", "columns")
        confirmed = bool(own.role) and quantity_of(own.role) == quantity_of(said.role)
        headings.append(own._replace(role=said.role, unit=own.unit or said.unit, named=confirmed, sign=said.sign))
    for column, heading in enumerate(headings):
        if heading.role in ("capacitance", "cs", "cp", "charge") and not heading.named:
            guards.check_values(table, column, heading.role, "columns")
            if not any(heading.role == "frequency" for heading in headings):
                guards.refuse_spectrum(table)
    return replace(table, headings=tuple(headings))
