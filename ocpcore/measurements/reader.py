"""Reads measurement files into series of capacitance."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any, NamedTuple

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements import instruments, sizes
from ocpcore.measurements.capacitance import joining
from ocpcore.measurements.capacitance.conditions import frequency_choices
from ocpcore.measurements.capacitance.curves import read_curves
from ocpcore.measurements.capacitance.points import Curve
from ocpcore.measurements.export import printable
from ocpcore.measurements.options import OPTIONS, Answers, parse_options
from ocpcore.measurements.reading_log import ROWS_SHOWN, ReadingLog
from ocpcore.measurements.series import Preview, Question, Reading, Spectrum
from ocpcore.measurements.tables.cells import SEPARATORS
from ocpcore.measurements.tables.finding import find_tables
from ocpcore.measurements.tables.formats import sheets_of

__all__ = ["OPTIONS", "Attempt", "File", "attempt", "read"]

File = str | os.PathLike[str] | tuple[str, bytes]
Files = str | os.PathLike[str] | Iterable[File]
ForEachFile = Sequence[float | None] | float | str | None


class Outcome(NamedTuple):
    """How one file fared. `stated` has the options that bear on it, each with the file's own value or None."""

    refusal: InputError | None
    preview: Preview | None
    stated: dict[str, float | None]


@dataclass(frozen=True)
class Attempt:
    """The `reading` of those files that could be read. `spectra` also has those of files that raise a question.

    `kinds` are equal for files that hold the same quantities from the same instrument.
    """

    reading: Reading | None
    files: tuple[Outcome, ...]
    spectra: tuple[Spectrum, ...]
    kinds: tuple[frozenset[str], ...] = ()

    @property
    def refusals(self) -> list[InputError]:
        return [outcome.refusal for outcome in self.files if outcome.refusal]


def read(
    files: Files,
    *,
    area_cm2: float | str | None = None,
    frequency_hz: float | str | None = None,
    voltage_unit: str | None = None,
    capacitance_unit: str | None = None,
    charge_unit: str | None = None,
    bias_v: ForEachFile = None,
    voltage_column: int | str | None = None,
    value_column: int | str | None = None,
    decimal_mark: str | None = None,
    extract: str | None = None,
    temperature_k: ForEachFile = None,
    thickness_mm: float | str | None = None,
    scan_rate_v_s: float | str | None = None,
    columns: Sequence[str | None] | str | None = None,
) -> Reading:
    """Read capacitance in µF/cm² against voltage in V from `files`, which are paths or `(name, bytes)` pairs.

    They may hold capacitances, charges, voltammograms or impedances; see docs/file-formats.md. Spectra at one bias
    each are joined into one series. The other arguments supply what a file leaves open, and each may be a string:

    - `area_cm2`, `thickness_mm` and `scan_rate_v_s` are the electrode's area, the sample's thickness (for a
      permittivity) and the rate of a voltammogram.
    - `bias_v` and `temperature_k` take one value for all files, or one for each, where None keeps the file's own.
    - `extract` is "frequency", to take a spectrum's capacitance near `frequency_hz`, or "circuit" to fit all of it.
    - `voltage_unit`, `capacitance_unit` and `charge_unit`, such as "mV", are for columns that name no unit.
    - `voltage_column` and `value_column` choose among columns, by heading or by number from 1. `columns` says what
      each one is, as in "frequency,Zreal,-Zimag(kohm)". `decimal_mark` is "point" or "comma".

    Returns a `Reading`. Raises `InputError` if any file is refused. If an argument would settle the matter, the
    error's `option` names it.
    """
    given = locals()
    found = attempt(files, {name: given[name] for name in OPTIONS})
    if found.refusals or not found.reading:
        raise found.refusals[0]
    return found.reading


def attempt(files: Files, options: dict[str, Any]) -> Attempt:
    """`read`, where a file that is refused does not stop the others. Only a bad option raises."""
    sources = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not sources:
        raise InputError("Give at least one file.")
    logs: list[ReadingLog] = []
    results: list[list[Curve] | InputError] = []
    # Absurd values overflow quietly; whatever is not finite is dropped and reported.
    with np.errstate(all="ignore"):
        for source, answers in zip(sources, parse_options(options, len(sources)), strict=True):
            logs.append(ReadingLog(circuits=logs[-1].circuits if logs else 0))
            results.append(_read_file(source, answers, logs[-1]))
        needed = {option for log in logs for option in log.needed}
        for index, log in enumerate(logs):
            for option in sorted(log.contradicted.keys() - needed):
                if not isinstance(results[index], InputError):
                    results[index] = log.contradicted[option]
        good = [(own, curves) for own, curves in zip(logs, results, strict=True) if isinstance(curves, list)]
        reading = _reading(good) if good else None
    outcomes = (
        Outcome(result if isinstance(result, InputError) else None, log.preview, log.stated)
        for log, result in zip(logs, results, strict=True)
    )
    return Attempt(reading, tuple(outcomes), _spectra(logs), tuple(frozenset(own.kind) for own in logs))


def _spectra(logs: Sequence[ReadingLog]) -> tuple[Spectrum, ...]:
    return tuple(spectrum for log in logs for spectrum in log.spectra)[: sizes.MAX_SERIES]


def _reading(files: list[tuple[ReadingLog, list[Curve]]]) -> Reading:
    logs = [*(log for log, _ in files), ReadingLog()]
    series = joining.finish([curve for _, curves in files for curve in curves], logs[-1])
    return Reading(
        series,
        tuple(dict.fromkeys(note for log in logs for note in log.notes)),
        tuple(dict.fromkeys(warning for log in logs for warning in log.warnings)),
        tuple(row for log in logs for row in log.left_out)[:ROWS_SHOWN],
        sum(log.left_out_count for log in logs),
        tuple(sorted({hertz for log in logs for hertz in log.frequencies_hz})),
        next(filter(None, (log.stated.get("area_cm2") for log in logs)), None),
        _spectra(logs),
    )


def _read_file(source: File, answers: Answers, log: ReadingLog) -> list[Curve] | InputError:
    """The refusal is made anew, so that no traceback keeps the file's lines in memory."""
    file = log.file = printable(source[0] if isinstance(source, tuple) else Path(source).name or ".")
    try:
        content = source[1] if isinstance(source, tuple) else _load(Path(source))
        sizes.check_bytes(len(content))
        curves = _read_content(file, content, answers, log)
        if not any(np.isfinite(curve.capacitance).any() for curve in curves):
            raise _nothing_left(log)
        joining.finish(curves, ReadingLog())  # one that passes a limit here is refused by itself
        return curves
    except Question as question:
        return Question(f"{log.file}: {question.reason}", str(question.option), question.choices)
    except InputError as error:
        return InputError(f"{log.file}: {error.reason}", error.option)


def _load(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(sizes.MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"The file cannot be opened: {getattr(error, 'strerror', error)}.") from None


def _read_content(file: str, content: bytes, answers: Answers, log: ReadingLog) -> list[Curve]:
    sheets = sheets_of(file, content)
    found = [(sheet, tables) for sheet in sheets if (tables := find_tables(instruments.repaired(sheet.lines)))]
    if not found:
        filled = any(sheet.lines for sheet in sheets)
        raise InputError("There are no rows with two or more columns of numbers." if filled else "It is empty.")
    ranks = [table.rank for _, tables in found for table in tables]
    best = max(ranks)
    familiar = ranks.count(best) if best else 0
    sizes.check_count(familiar or len(found), sizes.MAX_SERIES, "tables")
    curves = []
    for sheet, tables in found:
        log.file = f"{file}, sheet {printable(sheet.name)}" if len(found) > 1 else file
        wanted = [table for table in tables if table.rank == best]
        if not wanted:
            log.warn("Skipped, as no headings name a voltage with a capacitance, a charge or Im Z.")
            continue
        log.note(f"Read as {sheet.kind}" + ("." if sheet.name else f", with {SEPARATORS[wanted[0].separator]}."))
        for table in tables:
            if table.rank < best:
                if table.rows[0].number > wanted[0].rows[0].number:
                    for row in table.rows:
                        log.leave_out(row, "part of another table")
                continue
            title = table.captions[0] if len(wanted) > 1 and table.captions else ""
            # Settings above a table are no name for it.
            title = "" if "=" in title and "]" in title else title
            fallback = title or (sheet.name if len(found) > 1 and familiar != 1 else PurePath(file).stem)
            curves += read_curves(table, fallback, answers, log)
            sizes.check_count(len(curves), sizes.MAX_SERIES, "series")
        log.close_sheet()
    return curves


def _nothing_left(log: ReadingLog) -> InputError:
    reason = "No row gives a point."
    inductive = [row for row in log.left_out if row.reason.startswith("Im Z")]
    for row in (inductive or log.left_out)[:1]:
        reason += f" For one, line {row.line} is left out: {row.reason}."
    if len(log.frequencies_hz) > 1:
        choices = frequency_choices(np.array(sorted(log.frequencies_hz)))
        return Question(f"{reason} Choose another frequency.", "frequency_hz", choices)
    return InputError(reason)
