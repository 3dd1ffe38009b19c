"""Unpacks a part of a zip file that is read in this process."""

import zipfile


def inflate(packed: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """No more than the size that the entry declares."""
    # Only these two methods stop inflating at the size that is asked for.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("unusual compression")
    with packed.open(entry) as stream:
        return stream.read(entry.file_size)
