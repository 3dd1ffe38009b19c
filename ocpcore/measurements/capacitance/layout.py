"""Decides which columns of a table make curves."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ocpcore.errors import InputError, quoted
from ocpcore.measurements.capacitance import guards
from ocpcore.measurements.capacitance.forms import FORMS, partners_of
from ocpcore.measurements.capacitance.guards import label
from ocpcore.measurements.export import printable
from ocpcore.measurements.instruments.settings import Settings
from ocpcore.measurements.options import Answers
from ocpcore.measurements.reading_log import ReadingLog
from ocpcore.measurements.series import Question
from ocpcore.measurements.tables.cells import split
from ocpcore.measurements.tables.finding import Table
from ocpcore.measurements.tables.headings import Heading
from ocpcore.measurements.tables.numerals import is_number, parse_numeral
from ocpcore.measurements.tables.roles import LEADING, ROLES

# Leading columns that give the right C only with a partner, best first. All but a modulus can do without.
_PAIRED = ("z_modulus", "cp", "y_imag", "eps_real", "xp", "y_modulus", "c_modulus", "m_real")


class Source(NamedTuple):
    """The columns of one curve, counted from 0. `partner` fixes the impedance together with `value`."""

    name: str
    voltage: int | None
    value: int
    role: str
    partner: int | None
    partner_role: str
    error: int | None


class Layout(NamedTuple):
    """`shared` has the columns that serve all curves, by role."""

    sources: list[Source]
    shared: dict[str, int]
    series: int | None


def find_layout(table: Table, settings: Settings, answers: Answers, log: ReadingLog) -> Layout:
    table = _in_context(table)
    headings = table.headings
    timed = bool(_columns(headings, "time") or settings.scan_rate_v_s or answers.scan_rate_v_s)
    values = _chosen(table, answers.value_column, "value_column") or _value_columns(table, timed, log)
    voltages = _chosen(table, answers.voltage_column, "voltage_column") or _voltage_columns(table, values, settings)
    if not (values and voltages):
        voltages, values = _by_position(table, voltages, values)
    if not values:
        raise _no_values(table)
    roles = [_role(table, column, answers) for column in values]
    if roles[0] == "current" and _columns(headings, "total") and not (settings.scan_rate_v_s or answers.columns):
        raise _totals(table)
    voltages = [column for column in voltages if column not in values]
    for column in voltages:
        if reason := guards.objection(table, column, "voltage"):
            raise InputError(reason, "voltage_column")
    shared = _shared(table, values[0], roles[0], [*voltages, *values])
    partners: Sequence[int | None]
    if len(voltages) > 1:
        partners = _partners(table, voltages, values)
    elif voltages or (
        roles[0] not in ("charge", "current")
        and (shared.keys() & {"frequency", "temperature"} or roles[0] in ("z_imag", "z_modulus"))
    ):
        partners = [voltages[0] if voltages else None] * len(values)
    else:
        raise _which("No column is headed as a voltage.", "voltage_column", table)
    if len(voltages) == 1 and answers.voltage_column is None and not answers.columns:
        guards.refuse_zeroed_voltage(table, voltages[0])
    sources = []
    for voltage, value, role in zip(partners, values, roles, strict=True):
        name = _name(table, voltage, value, len(voltages) > 1, len(values) > 1)
        partner, partner_role = _completing(headings, value, role)
        if partner is None and role in FORMS and FORMS[role].part == "|Z|":
            raise _too_little(table, value)
        sources.append(Source(name, voltage, value, role, partner, partner_role, _error(headings, value, values)))
    return Layout(sources, shared, next(iter(_columns(headings, "series")), None))


def _columns(headings: Sequence[Heading], *roles: str) -> list[int]:
    return [column for column, heading in enumerate(headings) if heading.role in roles]


def _in_context(table: Table) -> Table:
    """The table, with the roles that depend on the other columns."""
    roles = {heading.role for heading in table.headings}
    changes = {}
    if roles >= {"x", "resistance"}:
        changes["x"] = "z_imag"
    if roles & {"cp", "cs"} and any(heading.text == "Q" and not heading.unit for heading in table.headings):
        changes["charge"] = "quality"
    # Some programs write their columns of impedance, all zeros, into a voltammogram too.
    if roles >= {"frequency", "current"} and _all_zero(table, _columns(table.headings, "frequency")[0]):
        changes |= dict.fromkeys([*FORMS, "frequency"], "other")
    return replace(
        table, headings=tuple(each._replace(role=changes.get(each.role, each.role)) for each in table.headings)
    )


def _all_zero(table: Table, column: int) -> bool:
    cells = (cell for text in table.rows.texts for cell in split(text, table.separator)[column : column + 1])
    return not any((numeral := parse_numeral(cell)) and numeral.value for cell in cells if cell != "0")


def _value_columns(table: Table, timed: bool, log: ReadingLog) -> list[int]:
    """Im Z comes before the capacitances that an instrument derives from it, and those before charge."""
    headings, spectrum = table.headings, bool(_columns(table.headings, "frequency"))
    paired = [role for role in _PAIRED if _completing(headings, 0, role)[0] is not None]
    order = [
        *["z_imag"] * spectrum, "capacitance", *paired, "z_imag", "m_real", "cp", "y_imag", "eps_real", "xp",
        *["current"] * (timed and not spectrum), "charge", "y", *["current"] * (not spectrum),
    ]  # fmt: skip
    voltages = len(_columns(headings, "voltage"))
    # Among plain capacitances, a lone parallel one is another series. Beside Cs it is the same one again.
    plain = _columns(headings, "capacitance") and not _columns(headings, "cs") and "cp" not in paired
    kin = ["cs", *["cp"] * bool(plain)]
    for role in order:
        if not (columns := _columns(headings, role, *kin * (role == "capacitance"))):
            continue
        if role not in ("capacitance", "cp", "charge", "y") and voltages != len(columns):
            if len(columns) > 1 and role != "current":
                log.warn(f"Of {len(columns)} columns of {ROLES[role].title}, only {label(table, columns[0])} "
                             "is read. Choose the column of values to read another.")  # fmt: skip
            return columns[:1]
        # The same curve is often given twice, raw and for unit area.
        per_area = [column for column in columns if (unit := headings[column].unit) and unit.per_area]
        with_unit = [column for column in columns if headings[column].unit]
        return (per_area or with_unit or columns) if voltages < len(columns) else columns
    return []


def _voltage_columns(table: Table, values: list[int], settings: Settings) -> list[int]:
    headings = table.headings
    columns = _columns(headings, "voltage") or _columns(headings, "x")
    if pattern := settings.instrument.voltage:
        columns = [each for each in columns if re.fullmatch(pattern, headings[each].text, re.I)][:1] or columns
    if len(columns) == len(values):
        return columns
    named = [column for column in columns if headings[column].named]
    with_unit = [column for column in named if headings[column].unit]
    measured = [column for column in with_unit if not re.search(r"applied|\bset", headings[column].text, re.I)]
    return measured or with_unit or named or columns


def _by_position(table: Table, voltages: list[int], values: list[int]) -> tuple[list[int], list[int]]:
    """Of just two columns of numbers, an unfamiliar one takes the part that is open: voltage first."""
    sample = table.sample()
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


def _role(table: Table, column: int, answers: Answers) -> str:
    """What a leading column holds. One whose heading does not say must pass the guards."""
    heading = table.headings[column]
    option = "columns" if answers.value_column is None else "value_column"
    in_other_units = answers.value_column and answers.units.keys() & {"capacitance", "charge"}
    if heading.role in LEADING or (heading.role == "current" and not in_other_units):
        return heading.role
    role = "charge" if "charge" in answers.units and "capacitance" not in answers.units else "capacitance"
    if reason := guards.objection(table, column, role):
        raise InputError(reason, option)
    guards.refuse_spectrum(table)
    guards.check_values(table, column, role, option)
    if not heading.unit and len(table.headings) > 2 and not _columns(table.headings, "voltage"):
        for frequency in _columns(table.headings, "frequency")[:1]:
            reason = (
                f"Beside the frequencies in {label(table, frequency)}, {label(table, column)} may well be ohms."
            )
            raise Question(f"{reason} {guards.SAY_COLUMNS}", "columns")
    return role


def _shared(table: Table, value: int, role: str, taken: list[int]) -> dict[str, int]:
    headings, shared = table.headings, {}
    wanted = {"current": ["time"], "charge": []}.get(
        role, ["frequency", "exponent", *["phase"] * (role == "z_imag")]
    )
    for name in "temperature", *wanted:
        columns = [column for column in _columns(headings, name) if column not in taken]
        if name == "frequency" and role == "capacitance":
            # Outside a spectrum, a bare "f" may be anything.
            columns = [each for each in columns if headings[each].unit or headings[each].text.lower() != "f"]
        if columns:
            before = [column for column in columns if column < value and name == "frequency"]
            shared[name] = before[-1] if before else columns[0]
    return shared


def _completing(headings: Sequence[Heading], value: int, role: str) -> tuple[int | None, str]:
    """The nearest column that fixes the impedance together with this one, and its role."""
    if role == "capacitance":
        # Meters give a conductance with the parallel capacitance, and a resistance mostly with the series one.
        wanted = ["y_real", "rp", "z_real", "loss", "phase"]
    else:
        wanted = partners_of(role) if role in FORMS else []
    # A plain R is in series with a series quantity, and in parallel with a parallel one.
    plain_r = "rp" if role in FORMS and FORMS[role].part == "B" else "z_real"
    for other in wanted:
        columns = _columns(headings, other) or _columns(headings, "resistance") * (other == plain_r)
        if columns:
            return min(
                columns, key=lambda column: abs(column - value + (0.1 if other == "z_real" else -0.1))
            ), other
    return None, ""


def _error(headings: Sequence[Heading], value: int, values: list[int]) -> int | None:
    """The first error after this value and before the next, or the only one of the only value."""
    if headings[value].role not in ("capacitance", "cs", "", "y"):
        return None
    errors = _columns(headings, "error")
    end = min((other for other in values if other > value), default=len(headings))
    if len(values) == 1 and len(errors) == 1 and headings[errors[0]].unit:
        return errors[0]
    # A bare "error" after another quantity is that one's.
    own = (each for each in errors if value < each < end)
    return next(
        (each for each in own if each == value + 1 or headings[each].unit or "C" in headings[each].text), None
    )


def _no_values(table: Table) -> InputError:
    if _columns(table.headings, "total"):
        return _totals(table)
    for column, heading in enumerate(table.headings):
        if heading.role in FORMS and len(heading.text) > 1:
            return _too_little(table, column)
    guards.refuse_spectrum(table)
    problem = "No column is headed as a capacitance, a charge or Im Z."
    columns = [
        column for column in range(len(table.headings)) if not guards.objection(table, column, "capacitance")
    ]
    if not columns:
        return Question(f"{problem} {guards.SAY_COLUMNS}", "columns")
    return _which(problem, "value_column", table, columns)


def _too_little(table: Table, column: int) -> Question:
    return Question(
        f"Alone, {label(table, column)} ({ROLES[table.headings[column].role].title}) gives no capacitance: "
        "it takes both parts of the impedance in ohms, or its modulus and its phase in degrees. "
        f"Export those, or if they are here: {guards.SAY_COLUMNS}",
        "columns",
    )


def _totals(table: Table) -> InputError:
    name = label(table, _columns(table.headings, "total")[0])
    return InputError(
        f"This is a battery cycler's file: {name} is a running total of charge over voltage, "
        "and no differential capacitance. Load an impedance measurement or a voltammogram."
    )


def _partners(table: Table, voltages: list[int], values: list[int]) -> list[int]:
    """With tables side by side, each value column belongs to the voltage column of its own table."""
    if voltages[0] < values[0]:
        partners = [max(each for each in voltages if each < value) for value in values]
    else:
        partners = [min((each for each in voltages if each > value), default=-1) for value in values]
    if set(partners) != set(voltages):
        raise _which("Several columns hold a voltage.", "voltage_column", table, voltages)
    return partners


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
