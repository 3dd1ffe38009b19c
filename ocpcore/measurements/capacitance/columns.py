"""The numbers in a table's chosen columns, converted to the standard units, and to 1 cm²."""

import re

import numpy as np

from ocpcore.errors import InputError, quoted
from ocpcore.measurements import sizes
from ocpcore.measurements.capacitance.guards import SAY_COLUMNS, label
from ocpcore.measurements.capacitance.layout import Layout
from ocpcore.measurements.instruments.settings import Settings
from ocpcore.measurements.options import USUAL_UNITS, Answers
from ocpcore.measurements.reading_log import ReadingLog
from ocpcore.measurements.series import Question
from ocpcore.measurements.tables.cells import split
from ocpcore.measurements.tables.finding import Table
from ocpcore.measurements.tables.lines import Line, Lines
from ocpcore.measurements.tables.numerals import is_number, parse_columns
from ocpcore.measurements.tables.roles import ROLES
from ocpcore.measurements.tables.spelling import Unit
from ocpcore.units import Floats

_EXTENSIVE = ("capacitance", "charge", "admittance", "current", "impedance")
_SUMMARY = re.compile(r"(total|sum|mean|average|median|min|max|std|stdev)[.:]?", re.I)


class Columns:
    """`rows` are the lines that have the table's shape; `cells` holds their text by column."""

    def __init__(self, table: Table, layout: Layout, settings: Settings, answers: Answers, log: ReadingLog) -> None:
        self.table, self.settings, self.answers, self.log = table, settings, answers, log
        own = (each for one in layout.sources for each in (one.voltage, one.value, one.partner, one.error))
        numeric = sorted({*layout.shared.values(), *(column for column in own if column is not None)})
        sizes.check_count(len(numeric) * len(table.rows), sizes.MAX_CELLS, "cells to read")
        self.rows = Lines()
        self.cells: dict[int, list[str]] = {column: [] for column in numeric}
        if layout.series is not None:
            self.cells[layout.series] = []
        self._collect(names_first=layout.series == 0)
        parsed = parse_columns([self.cells[column] for column in numeric], answers.decimal_mark)
        self._numbers = dict(zip(numeric, parsed, strict=True))
        sizes.check_rows(int(np.isfinite(self._numbers[layout.sources[0].value].values).sum()))

    def _collect(self, names_first: bool) -> None:
        separator, width = self.table.separator, len(self.table.headings)
        for line in self.table.rows:
            cells = split(line.text, separator)
            if line.text[0] == "#" and not names_first and not re.match(r"#[A-Z/0]+[!?A]", line.text):
                self.log.leave_out(line, "a comment")
            elif len(cells) > width and any(map(is_number, cells[width:])):
                self.log.leave_out(line, "more numbers than the table has columns")
            elif separator == " " and len(cells) < width:
                self.log.leave_out(line, "fewer cells than the table has columns")
            elif _SUMMARY.fullmatch(cells[0]) and not (names_first and self._has_company(line, cells[0])):
                self.log.leave_out(line, "a summary, not a measurement")
            else:
                self.rows.append(*line)
                for column, collected in self.cells.items():
                    collected.append(cells[column] if column < len(cells) else "")

    def _has_company(self, line: Line, name: str) -> bool:
        """Tells a series called "mean" from a last row that holds the mean."""
        return line != self.table.rows[-1] or self.cells[0][-1:] == [name]

    def has_numbers(self, column: int) -> bool:
        return bool(np.isfinite(self._numbers[column].values).any())

    def all_zero(self, column: int) -> bool:
        return not np.nan_to_num(self._numbers[column].values).any()

    def as_written(self, column: int) -> Floats:
        return self._numbers[column].values

    def leave_out(self, rows: np.ndarray, reason: str) -> None:
        for row in np.flatnonzero(rows).tolist():
            self.log.leave_out(self.rows[row], reason)

    def values(self, column: int, role: str, unit: Unit | None = None) -> Floats:
        """The column in the standard unit of its quantity, with NaN where a cell holds no number."""
        (values, typed_units), quantity = self._numbers[column], ROLES[role].quantity
        if not quantity:
            self.log.note(f"{ROLES[role].title} is from {label(self.table, column)}.")
            return values.copy()
        unit = unit or self.unit(column, role)
        factors = np.full(len(values), unit.factor * self.table.headings[column].sign)
        for row, typed in typed_units.items():
            alike = (typed.quantity, typed.per_area) == (unit.quantity, unit.per_area)
            factors[row] *= typed.factor / unit.factor if alike else np.nan
        if quantity not in _EXTENSIVE:
            return values * factors + unit.zero
        if unit.per_area:
            if self.answers.area_cm2:
                self.log.note("The values are for unit area already, so the given area is not used.")
            return values * factors
        area = self._area(label(self.table, column), unit)
        return values * factors * (area if quantity == "impedance" else 1 / area)

    def unit(self, column: int, role: str) -> Unit:
        quantity = ROLES[role].quantity
        name, option = label(self.table, column), f"{quantity}_unit"
        given, stated = self.answers.units.get(quantity), self._stated_unit(column, quantity)
        commented = {unit for unit in self.settings.units if unit.quantity == quantity}
        if stated:
            unit, origin = stated, ""
            if given and given != stated:
                reason = f"{self.log.file}: The file gives {name} in {stated}, not in {given}."
                self.log.contradicted.setdefault(option, InputError(reason, option))
        elif given:
            unit, origin = given, " (as given)"
            self.log.needed.add(option)
            if commented and given not in commented:
                self.log.warn(f"A comment names the unit {min(commented)}, but {given} is used, as given.")
        elif len(commented) == 1:
            unit, origin = commented.pop(), " (from a comment)"
        else:
            unit, origin = self._customary_unit(column, quantity), ""
        self.log.note(f"{ROLES[role].title} is from {name}, in {unit}{origin}.")
        return unit

    def _stated_unit(self, column: int, quantity: str) -> Unit | None:
        values, typed_units = self._numbers[column]
        units = [self.table.headings[column].unit]
        if len(typed_units) == np.isfinite(values).sum():
            units.append(next(iter(typed_units.values()), None))
        return next((unit for unit in units if unit and unit.quantity == quantity), None)

    def _customary_unit(self, column: int, quantity: str) -> Unit:
        """Instruments that name no unit write V, Hz and Ω. Of other files, ask where an option can answer."""
        name, unit = label(self.table, column), Unit(quantity, 1.0)
        if quantity in self.settings.instrument.unitless:
            return Unit(quantity, 1e6 if quantity == "capacitance" else 1.0)
        # A phase that never passes π/2 may be in radians, and a current in anything.
        if quantity == "current" or (quantity == "angle" and not (np.abs(self.as_written(column)) > 3.2).any()):
            example = "current(mA)" if quantity == "current" else "phase(deg) or phase(rad)"
            raise Question(
                f"No known unit is named for {name}. {SAY_COLUMNS} Give the unit too: {example}.", "columns"
            )
        if quantity not in USUAL_UNITS:
            self.log.warn(f"No known unit is named for {name}; it is taken to be {unit}.")
            return unit
        reason = f"No known unit is named for {name}. Give the unit of {quantity}"
        reason += f", such as {' or '.join(USUAL_UNITS[quantity][:2])}."
        if quantity == "capacitance" and self.table.headings[column].role in ("", "y"):
            reason += " If the column is a charge, give the charge unit instead."
        raise Question(reason, f"{quantity}_unit", USUAL_UNITS[quantity])

    def _area(self, name: str, unit: Unit) -> float:
        given, stated = self.answers.area_cm2, self.settings.area_cm2
        self.log.offer("area_cm2", stated)
        if given:
            instead = f" The file states {stated:g} cm²." if stated and stated != given else ""
            self.log.note(f"The area is {given:g} cm², as given.{instead}")
            return given
        if not stated:
            raise Question(f"Give the electrode area: {name} is in {unit}, not for unit area.", "area_cm2")
        self.log.warn(
            f"The area is {stated:g} cm², as the file states. That may be only the software's default: "
            "give the true area if it differs."
        )
        return stated

    def thickness_cm(self) -> float:
        given, stated = self.answers.thickness_mm, self.settings.thickness_cm
        self.log.offer("thickness_mm", stated and 10 * stated)
        if not (millimetres := given or 10 * (stated or 0)):
            raise Question(
                "Give the sample's thickness: a permittivity is no capacitance without it.", "thickness_mm"
            )
        self.log.note(f"The thickness is {millimetres:g} mm, {'as given' if given else 'as the file states'}.")
        return millimetres / 10

    def usable(self, rows: np.ndarray, column: int, values: Floats, role: str) -> np.ndarray:
        """Those of the `rows` that have a number in this column. The others are left out."""
        title = ROLES[role].title
        what = title.lower() if title.isalpha() else title
        for row in np.flatnonzero(rows & ~np.isfinite(values)).tolist():
            cell = self.cells[column][row]
            reason = f"{quoted(cell)} is not a usable {what}" if cell else f"no {what}"
            self.log.leave_out(self.rows[row], reason)
        return np.asarray(rows & np.isfinite(values))
