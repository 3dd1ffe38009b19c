"""Tells the kind of a file, and names those that are not read with the way to export them."""

from typing import NamedTuple

from ocpcore.errors import InputError
from ocpcore.measurements.isolation import parent
from ocpcore.measurements.tables import workbooks, worksheets
from ocpcore.measurements.tables.decoding import text_sheet
from ocpcore.measurements.tables.lines import Sheet


class _Unread(NamedTuple):
    """Known by the end of its name or, whatever it is called, by its first bytes."""

    what: str
    remedy: str
    suffixes: str
    starts: tuple[bytes, ...] = ()


_DIGITISE = "Digitise its curve, for instance with WebPlotDigitizer, and load the CSV"
_UNREAD = (
    _Unread("BioLogic's binary file (.mpr)", "Export it as text (.mpt) from EC-Lab", ".mpr", (b"BIO-LOGIC MOD",)),
    _Unread("a BioLogic file of settings (.mps)", "Export the data as text (.mpt) from EC-Lab", ".mps"),
    _Unread("a PalmSens session (.pssession)", "Export it as CSV or Excel from PSTrace", ".pssession"),
    _Unread("Zahner's binary file (.ism, .isc, .isw)", "Export it as text from Zahner Analysis", ".ism .isc .isw"),
    _Unread("an Autolab NOVA file (.nox)", "Export it as text (ASCII) from NOVA", ".nox"),
    _Unread("a binary file (.bin)", "Export it as text; CH Instruments' program has Convert to Text", ".bin"),
    _Unread("an Origin project", "Export its worksheet as CSV from Origin", ".opj .opju", (b"CPYA ", b"CPYUA ")),
    _Unread("a MATLAB or HDF5 file", "Export its table as CSV", ".mat .h5 .hdf5", (b"MATLAB 5.0 MAT", b"\x89HDF")),
    _Unread("a spreadsheet of another kind (.xlsb, .numbers)", "Export it as xlsx or CSV", ".xlsb .numbers"),
    _Unread("a word processor's document", "Copy its table and paste it, or save it as CSV", ".doc .docx .odt"),
    _Unread("a PDF document", _DIGITISE, ".pdf", (b"%PDF-",)),
    _Unread("a picture", _DIGITISE, ".png .jpg .jpeg .tif .tiff", (b"\x89PNG", b"\xff\xd8\xff")),
    _Unread("a compressed file", "Unpack it, and load what it holds", ".gz .7z .rar", (b"\x1f\x8b", b"7z\xbc")),
    _Unread("saved work (.ocpdata)", "Open it on the dashboard's page Your data", ".ocpdata"),
    _Unread("a saved simulation (.ocprun)", "Import it on the dashboard's page Runs", ".ocprun"),
)


def sheets_of(file: str, content: bytes) -> list[Sheet]:
    for unread in _UNREAD:
        if file.lower().endswith(tuple(unread.suffixes.split())) or content.startswith(unread.starts):
            raise InputError(f"This is {unread.what}, which is not read. {unread.remedy}.")
    if content.startswith(workbooks.STARTS):
        return worksheets.from_text(parent.call(workbooks.parse, content))
    return [text_sheet(content)]
