"""Reads measurement files into curves of capacitance against voltage."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePath

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.account import Account
from ocpcore.measurements.cells import SEPARATORS
from ocpcore.measurements.curves import Curve, read_curves
from ocpcore.measurements.decoding import text_sheet
from ocpcore.measurements.export import printable
from ocpcore.measurements.options import OPTIONS, Answers, parse_options
from ocpcore.measurements.series import Question, Reading, Series
from ocpcore.measurements.spectra import frequency_choices
from ocpcore.measurements.tables import find_tables
from ocpcore.measurements.workbook import workbook_sheets

__all__ = ["OPTIONS", "File", "read"]

File = str | os.PathLike[str] | tuple[str, bytes]


def read(
    files: str | os.PathLike[str] | Iterable[File],
    *,
    area_cm2: float | str | None = None,
    frequency_hz: float | str | None = None,
    voltage_unit: str | None = None,
    capacitance_unit: str | None = None,
    charge_unit: str | None = None,
    bias_v: Sequence[float | None] | float | str | None = None,
    voltage_column: int | str | None = None,
    value_column: int | str | None = None,
    decimal_mark: str | None = None,
) -> Reading:
    """Read tables of C or Q against V, and impedance exports, from paths or `(name, bytes)` pairs.

    Spectra at one bias each are joined into one series. `OPTIONS` describes the options; each may be
    given as a string. Raises `Question` where a file is ambiguous, and `InputError` for any other refusal.
    """
    sources = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not sources:
        raise InputError("Give at least one file.")
    options = {
        "area_cm2": area_cm2, "frequency_hz": frequency_hz, "voltage_unit": voltage_unit,
        "capacitance_unit": capacitance_unit, "charge_unit": charge_unit, "bias_v": bias_v,
        "voltage_column": voltage_column, "value_column": value_column, "decimal_mark": decimal_mark,
    }  # fmt: skip
    answers = parse_options(options, len(sources))
    account = Account()
    curves: list[Curve] = []
    # Absurd values overflow quietly; whatever is not finite is dropped and reported.
    with np.errstate(all="ignore"):
        for source, bias in zip(sources, answers.biases, strict=True):
            curves += _read_file(source, answers, bias, account)
        series = _finish(_join_spectra(curves, account), account)
    for option, contradiction in account.contradicted.items():
        if option not in account.needed:
            raise contradiction
    if not series:
        raise _nothing_left(account)
    return Reading(
        series,
        tuple(dict.fromkeys(account.notes)),
        tuple(dict.fromkeys(account.warnings)),
        tuple(account.left_out),
        account.left_out_count,
        tuple(sorted(account.frequencies_hz)),
        account.stated_area_cm2,
    )


def _read_file(source: File, answers: Answers, bias: float | None, account: Account) -> list[Curve]:
    file = account.file = printable(source[0] if isinstance(source, tuple) else Path(source).name or ".")
    try:
        content = source[1] if isinstance(source, tuple) else _load(Path(source))
        sizes.check_bytes(len(content))
        return _read_content(file, content, answers, bias, account)
    except Question as question:
        raise Question(f"{account.file}: {question.reason}", str(question.option), question.choices) from None
    except InputError as error:
        raise InputError(f"{account.file}: {error.reason}", error.option) from None


def _load(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(sizes.MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"The file cannot be opened: {getattr(error, 'strerror', error)}.") from None


def _read_content(file: str, content: bytes, answers: Answers, bias: float | None, account: Account) -> list[Curve]:
    sheets = workbook_sheets(content) if content.startswith(b"PK\x03\x04") else [text_sheet(file, content)]
    found = [(sheet, tables) for sheet in sheets if (tables := find_tables(sheet.lines))]
    if not found:
        filled = any(sheet.lines for sheet in sheets)
        raise InputError("There are no rows with two or more columns of numbers." if filled else "It is empty.")
    familiar = sum(table.recognised for _, tables in found for table in tables)
    sizes.check_count(familiar or len(found), sizes.MAX_SERIES, "tables")
    curves = []
    for sheet, tables in found:
        account.file = f"{file}, sheet {printable(sheet.name)}" if len(found) > 1 else file
        wanted = [table for table in tables if table.recognised or not familiar]
        if not wanted:
            account.warn("Skipped, as no headings name a voltage with a capacitance, a charge or Im Z.")
            continue
        account.note(
            f"Read as {sheet.kind}" + ("." if sheet.name else f", with {SEPARATORS[wanted[0].separator]}.")
        )
        for table in tables:
            if familiar and not table.recognised:
                if table.rows[0].number > wanted[0].rows[0].number:
                    for row in table.rows:
                        account.leave_out(row, "part of another table")
                continue
            title = table.captions[0] if len(wanted) > 1 and table.captions else ""
            fallback = title or (sheet.name if len(found) > 1 and familiar != 1 else PurePath(file).stem)
            for curve in read_curves(table, answers, bias, account):
                curves.append(curve._replace(name=curve.name or fallback))
            sizes.check_count(len(curves), sizes.MAX_SERIES, "series")
        account.close_sheet()
    return curves


def _join_spectra(curves: list[Curve], account: Account) -> list[Curve]:
    points = [curve for curve in curves if curve.frequency_hz]
    if len(points) < 2:
        return curves
    used = [curve.frequency_hz for curve in points if curve.frequency_hz]
    if max(used) > 1.02 * min(used):
        account.warnings.append(f"The spectra are taken at unlike frequencies, {min(used):g} to {max(used):g} Hz.")
    account.notes.append(f"{len(points)} spectra at one bias each are joined into one series.")
    joined = Curve(
        f"{points[0].name} and {len(points) - 1} more",
        np.concatenate([curve.voltage for curve in points]),
        np.concatenate([curve.capacitance for curve in points]),
    )
    return [*(curve for curve in curves if not curve.frequency_hz), joined]


def _finish(curves: list[Curve], account: Account) -> tuple[Series, ...]:
    """Sorted, finite series with distinct names."""
    series: dict[str, Series] = {}
    for curve in curves:
        name = base = printable(curve.name) or "data"
        copy = 1
        while name in series:
            copy += 1
            name = f"{base} ({copy})"
        if "\ufffd" in name:
            account.warnings.append(f"{name}: Part of this name is unreadable. Save the file as UTF-8.")
        finite = np.flatnonzero(np.isfinite(curve.capacitance))
        if len(finite) < len(curve.capacitance):
            account.warnings.append(f"{name}: Points whose capacitance is too large to compute are left out.")
        if negative := np.count_nonzero(curve.capacitance < 0):
            account.warnings.append(f"{name}: The capacitance is negative at {negative} of the points.")
        if len(finite):
            order = finite[np.argsort(curve.voltage[finite], kind="stable")]
            series[name] = Series(name, curve.voltage[order] + 0.0, curve.capacitance[order])
    return tuple(series.values())


def _nothing_left(account: Account) -> InputError:
    reason = "No row gives a point."
    inductive = [row for row in account.left_out if row.reason.startswith("Im Z")]
    for row in (inductive or account.left_out)[:1]:
        reason += f" For one, line {row.line} of {row.file} is left out: {row.reason}."
    if len(account.frequencies_hz) > 1:
        choices = frequency_choices(np.array(sorted(account.frequencies_hz)))
        return Question(f"{reason} Choose another frequency.", "frequency_hz", choices)
    return InputError(reason)
