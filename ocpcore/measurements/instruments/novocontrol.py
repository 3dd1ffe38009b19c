"""Novocontrol's WinDETA, exported as text. Its geometry and fixed values are read like any file's."""

from ocpcore.measurements.instruments.instrument import Instrument
from ocpcore.measurements.tables.lines import Lines


def _header_over_each_block(lines: Lines) -> Lines:
    """A line such as `Temp. [K]=573` among the rows begins a new table, with or without headings."""
    start = next((index for index, text in enumerate(lines.texts[:10]) if "Freq. [Hz]" in text), None)
    if start is None or "]=" in lines.texts[start]:
        return lines
    repaired, pending = lines[: start + 1], False
    for number, text in lines[start + 1 :]:
        if pending and "[" not in text:
            repaired.append(number, lines.texts[start])
        pending = "]=" in text
        repaired.append(number, text)
    return repaired


NOVOCONTROL = Instrument("Novocontrol", r"^fixed value\(s\)|^freq\. ?\[hz\]$", repair=_header_over_each_block)
