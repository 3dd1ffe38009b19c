"""Tells the kinds of workbook apart, and hands each to its reader. This runs in a child process."""

import io
import zipfile
from collections.abc import Iterator

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.tables import ods, xlsx
from ocpcore.measurements.tables.worksheets import Rows, as_text

_ZIP, _OLD_EXCEL = STARTS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def parse(content: bytes) -> Iterator[bytes]:
    """The visible sheets, for `worksheets.from_text`."""
    try:
        yield from as_text(_sheets(content))
    except (InputError, MemoryError, ImportError):
        raise
    except Exception as error:  # A damaged workbook fails in zipfile, zlib, XML or its reader, in many ways.
        raise InputError(
            "This is no workbook, or it is damaged or has a password. Save it as plain xlsx or CSV."
        ) from error


def _sheets(content: bytes) -> Iterator[tuple[str, Rows]]:
    if content.startswith(_OLD_EXCEL):
        from ocpcore.measurements.tables import xls  # Only these files need its library.

        return xls.sheets(content)
    packed = zipfile.ZipFile(io.BytesIO(content))
    sizes.check_bytes(sum(entry.file_size for entry in packed.infolist()), "Unpacked, the workbook")
    if "content.xml" in packed.namelist():
        return ods.sheets(packed.read("content.xml"))
    if "[Content_Types].xml" in packed.namelist():
        return xlsx.sheets(packed)
    raise InputError("This is a zip archive, which is not read. Unpack it, and load what it holds.")
