"""What an instrument's file means. A new instrument is one small file and one line here."""

from ocpcore.measurements.instruments.autolab import AUTOLAB
from ocpcore.measurements.instruments.biologic import BIOLOGIC
from ocpcore.measurements.instruments.ch_instruments import CH_INSTRUMENTS
from ocpcore.measurements.instruments.gamry import GAMRY
from ocpcore.measurements.instruments.ivium import IVIUM
from ocpcore.measurements.instruments.keithley import KEITHLEY
from ocpcore.measurements.instruments.novocontrol import NOVOCONTROL
from ocpcore.measurements.instruments.parstat import PARSTAT, POWERSUITE
from ocpcore.measurements.instruments.versastudio import VERSASTUDIO
from ocpcore.measurements.instruments.zplot import ZPLOT
from ocpcore.measurements.tables.lines import Lines

# The first whose mark is found wins.
INSTRUMENTS = (
    BIOLOGIC,
    GAMRY,
    CH_INSTRUMENTS,
    AUTOLAB,
    ZPLOT,
    PARSTAT,
    POWERSUITE,
    NOVOCONTROL,
    VERSASTUDIO,
    IVIUM,
    KEITHLEY,
)


def repaired(lines: Lines) -> Lines:
    """The lines, with an ordinary header over each table."""
    for instrument in INSTRUMENTS:
        if instrument.repair:
            lines = instrument.repair(lines)
    return lines
