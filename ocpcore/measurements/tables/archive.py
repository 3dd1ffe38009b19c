"""Unpacks a zipped workbook within the limits, so that no parser meets more than was checked here."""

import io
import zipfile

from ocpcore.measurements import sizes

_MAX_PARTS = 2_000


def unpack(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as packed:
        entries = packed.infolist()
        sizes.check_count(len(entries), _MAX_PARTS, "parts in the workbook")
        sizes.check_bytes(sum(entry.file_size for entry in entries), "Unpacked, the workbook")
        parts = {entry.filename: inflate(packed, entry) for entry in entries}
    for name, data in parts.items():
        # LibreOffice's manifest names a DTD, and is never parsed.
        parsed = name.endswith((".xml", ".rels")) and not name.startswith("META-INF")
        if parsed and b"<!DOCTYPE" in data.replace(b"\0", b""):
            raise ValueError("XML entities could expand without bound")
    return parts


def inflate(packed: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """No more than the size that the entry declares."""
    # Only these two methods stop inflating at the size that is asked for.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("unusual compression")
    with packed.open(entry) as stream:
        return stream.read(entry.file_size)
