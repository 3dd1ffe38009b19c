"""Ivium's IviumSoft (.idf)."""

import re

from ocpcore.measurements.instruments.instrument import Instrument
from ocpcore.measurements.tables.lines import Lines

_SETTINGS_LINES = 3000


def _headed(lines: Lines) -> Lines:
    """Under `primary_data` stand the counts of columns and of rows, and then bare Z′, Z″ and f."""
    settings = [re.sub(r"[^\w=]", "", text[:80]).lower() for text in lines.texts[:_SETTINGS_LINES]]
    if "primary_data" not in settings or "method=impedance" not in settings:
        return lines
    start = settings.index("primary_data")
    counts = settings[start + 1 : start + 3]
    if len(counts) < 2 or counts[0] != "3" or not counts[1].isdecimal():
        return lines
    header = lines.numbers[start + 2], "Zreal (ohm)\tZimag (ohm)\tFrequency (Hz)"
    return Lines([*lines[: start + 1], header, *lines[start + 3 : start + 3 + int(counts[1])]])


IVIUM = Instrument("Ivium", r"^primary_data$|^method=impedance$", repair=_headed)
