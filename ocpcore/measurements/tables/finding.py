"""Finds the tables of numbers among a sheet's titles, settings and notes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile, zip_longest

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.tables.cells import find_separator, split, split_heading
from ocpcore.measurements.tables.headings import Heading, parse_heading, unit_of_cell
from ocpcore.measurements.tables.lines import Line, Lines
from ocpcore.measurements.tables.numerals import is_number
from ocpcore.measurements.tables.roles import LEADING
from ocpcore.measurements.tables.spelling import parse_side_unit

_HEADER_DEPTH = 5
_MAX_HEADINGS = 10_000
_OWN_REMARKS = 12
_LARGE_SHEET = 500_000  # characters
_SAMPLED_LINES = 101
_SAMPLED_CELLS = 100
_MAX_REMARKS = 400
_MISSING = re.compile(r"[-+#]?(n/?a|nan|inf(inity)?|null|none|div/0!|value!|ref!|num!|-*)", re.I)


@dataclass(frozen=True)
class Table:
    """`captions` are the cells just above the headings. `remarks` are lines of text, the table's own first."""

    separator: str
    headings: tuple[Heading, ...]
    captions: tuple[str, ...]
    rows: Lines
    remarks: tuple[str, ...]

    @property
    def recognised(self) -> bool:
        return _recognised(self.headings)

    @property
    def rank(self) -> int:
        """Only a file's tables of the highest rank are read: a log of currents often goes with a spectrum."""
        return self.recognised + _recognised([each for each in self.headings if each.role != "current"])

    def sample(self, count: int = 50) -> list[list[str]]:
        """The cells of the first rows."""
        return [split(text, self.separator) for text in self.rows.texts[:count]]


@dataclass(frozen=True)
class _Header:
    start: int
    end: int
    headings: tuple[Heading, ...]


def find_tables(lines: Lines) -> list[Table]:
    """Every table in the sheet, from top to bottom. Each runs to the header of the next."""
    separator = find_separator(lines)
    _refuse_junk(lines, separator)
    numeric = _numeric_lines(lines, separator)
    if not any(numeric):
        return []
    headers = list(_headers(lines, numeric, separator))
    # A title such as "Capacitance, voltage" looks like a header, but has only settings below it.
    while any(_recognised(each.headings) for each in headers[1:2]) and not any(
        _count_numbers(line, separator) > 1 for line in lines[headers[0].end : headers[1].start]
    ):
        del headers[0]
    if not any(_recognised(header.headings) for header in headers):
        headers = [_plain_header(lines, numeric, separator)]
    # Settings above the first table may hold numbers; below the last, only text is a remark.
    first = next((header for header in headers if _recognised(header.headings)), headers[0])
    remarks = [line.text for line in lines[: min(first.start, _MAX_REMARKS)]]
    below = len(lines) - min(numeric[::-1].index(True), _MAX_REMARKS)
    remarks += [line.text for line in lines[below:]]
    tables = []
    for header, following in zip_longest(headers, headers[1:]):
        above = header.start - 1
        has_captions = above >= 0 and (not numeric[above] or above == 0) and lines[above].text[0] != "#"
        captions = split(lines[above].text, separator) if has_captions else []
        rows = lines[header.end : following.start if following else None]
        own = _own_remarks(lines, header.start, separator) if header.start > first.start else []
        tables.append(Table(separator, header.headings, tuple(captions), rows, (*own, *remarks)))
    return tables


def _refuse_junk(lines: Lines, separator: str) -> None:
    """A large file is judged by a sample, as looking for numbers in all of it would take long."""
    if sum(map(len, lines.texts)) < _LARGE_SHEET:
        return
    shapes: Counter[tuple[bool, ...]] = Counter()
    sample = lines.texts[:: len(lines) // _SAMPLED_LINES + 1]
    for text in sample:
        shape = tuple(map(is_number, split(text, separator)[:_SAMPLED_CELLS]))
        shapes[shape] += len(shape) > 1 and sum(shape) >= min(2, len(shape) - 1) and 10 * sum(shape) >= len(shape)
    if 3 * sum(count for _, count in shapes.most_common(8) if count > 1) < len(sample) - 2:
        raise InputError("This is no table: few of its lines have numbers in the same columns.")


def _own_remarks(lines: Lines, header: int, separator: str) -> list[str]:
    """The text between a table and the one above it, such as the temperature of this one."""
    above = reversed(lines[max(0, header - _OWN_REMARKS) : header])
    return [line.text for line in takewhile(lambda line: not _is_data(line, separator), above)]


def _is_data(line: Line, separator: str) -> bool:
    return _count_numbers(line, separator) > 1 and not re.search("[=:]", line.text)


def _numeric_lines(lines: Lines, separator: str) -> list[bool]:
    """Whether each line has several cells and a number among them."""
    found, usual = [], 0
    for text in lines.texts:
        # A line mostly has a number where the last one had, and then the rest need not be looked at.
        if len(text) < sizes.MAX_COLUMNS and text[0] != "#":
            start = text.split(None if separator == " " else separator, usual + 2)
            unquoted = '"' not in text or "".join(start[:usual]).count('"') % 2 == 0
            if unquoted and len(start) > max(usual, 1 + (separator == " ")) and is_number(start[usual].strip()):
                found.append(True)
                continue
        cells = split(text, separator)
        sizes.check_count(len(cells), sizes.MAX_COLUMNS, "columns")
        if usual >= len(cells) or not is_number(cells[usual]):
            usual = next((column for column, cell in enumerate(cells) if is_number(cell)), len(cells))
        found.append(1 < len(cells) > usual and not text.startswith("# "))
    return found


def _count_numbers(line: Line, separator: str) -> int:
    return sum(map(is_number, split(line.text, separator)))


def _recognised(headings: Sequence[Heading]) -> bool:
    roles = {heading.role for heading in headings}
    against = roles & {"voltage", "frequency", "temperature"}
    return bool(roles & LEADING and against) or roles >= {"voltage", "current"} or roles >= {"x", "y"}


def _runs(numeric: list[bool]) -> Iterator[tuple[bool, int, int]]:
    start = 0
    for numbers, run in groupby(numeric):
        end = start + sum(1 for _ in run)
        yield numbers, start, end
        start = end


def _headers(lines: Lines, numeric: list[bool], separator: str) -> Iterator[_Header]:
    """At most one header from each run of text that has numbers below it."""
    examined = 0
    for numbers, start, end in _runs(numeric):
        if numbers or end == len(lines):
            continue
        width = len(split(lines[end].text, separator))
        rows = [
            (index, cells)
            for index in range(max(start, end - _MAX_REMARKS), end)
            if not _all_missing(cells := split_heading(lines[index].text, separator, width))
        ][-_HEADER_DEPTH:]
        # A comment that lists the quantities need not follow the order of the true header below it.
        uncommented = [(index, cells) for index, cells in rows if lines[index].text[0] != "#"]
        if any(len(cells) > 1 for _, cells in uncommented):
            rows = uncommented
        examined += sum(len(cells) for _, cells in rows if len(cells) > 1)
        sizes.check_count(examined, _MAX_HEADINGS, "cells of text between the rows of numbers")
        candidates = list(_candidates(rows))
        # A table of something else must end the one above it, or its rows would pass for data.
        foreign = [each for each in candidates if sum(map(_is_telling, each.headings)) >= 2]
        if found := [each for each in candidates if _recognised(each.headings)] or foreign:
            yield found[-1]


def _all_missing(cells: list[str]) -> bool:
    return all(_MISSING.fullmatch(cell) for cell in cells)


def _is_telling(heading: Heading) -> bool:
    return bool(heading.role or re.search(r"\w ?[(\[/]", heading.text[:120]))


def _candidates(rows: list[tuple[int, list[str]]]) -> Iterator[_Header]:
    """Each row as a header, joined by the next if that holds its units."""
    consumed = -1
    for (index, names), (below, units) in zip(rows, [*rows[1:], (0, [])], strict=False):
        if len(names) < 2 or index == consumed:
            continue
        if _is_unit_row(units):
            joined = tuple(parse_heading(*pair) for pair in zip_longest(names, units, fillvalue=""))
            if _recognised(joined) or not _recognised([parse_heading(cell) for cell in units]):
                consumed = below
                yield _Header(index, below + 1, joined)
                continue
        all_units = _is_unit_row(names) and all(unit_of_cell(name) for name in names if name)
        alone = (parse_heading(name, name if all_units and "C" not in names else "") for name in names)
        yield _Header(index, index + 1, tuple(alone))


def _is_unit_row(cells: list[str]) -> bool:
    """True for "V, µF/cm²", and false for "V, C (µF/cm²)", in which V is a name."""
    names = [parse_heading(cell) for cell in cells if not unit_of_cell(cell)]
    if len(cells) - len(names) >= max(4, 2 * sum(bool(name.text) for name in names)):
        return True  # whatever an encoding has made of the rest
    # Words such as "min" or "second" are units only among others.
    enough = 2 * sum(bool(name.text) for name in names) < len(cells)
    enough = enough or any(unit_of_cell(cell) and not parse_side_unit(cell) for cell in cells)
    return enough and 1 < len(cells) > len(names) and not any(name.named and len(name.text) > 1 for name in names)


def _plain_header(lines: Lines, numeric: list[bool], separator: str) -> _Header:
    """With no familiar names, the table is where the rows look like those of the longest run of numbers."""
    _, start, end = max((run for run in _runs(numeric) if run[0]), key=lambda run: run[2] - run[1])
    typical = split(lines[(start + end) // 2].text, separator)
    needed = min(2, sum(map(is_number, typical)))
    first = next(
        index for index, line in enumerate(lines) if numeric[index] and _count_numbers(line, separator) >= needed
    )
    above = range(max(0, first - 2), first)
    rows = [(index, split_heading(lines[index].text, separator, len(typical))) for index in above]
    for header in reversed(list(_candidates([row for row in rows if not numeric[row[0]]]))):
        if header.end == first and len(header.headings) >= len(typical):
            return header
    # Rows just above that hold a single number are damaged data, and are reported as such.
    while first and numeric[first - 1] and len(split(lines[first - 1].text, separator)) == len(typical):
        first -= 1
    return _Header(first, first, (Heading(""),) * len(typical))
