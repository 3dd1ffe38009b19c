"""The `.ocpdata` file: a zip of `work.json` and the measurement files, byte for byte as they were loaded."""

import io
import json
import zipfile
from pathlib import PurePath
from typing import IO, Any

from ocpcore import limits
from ocpcore.errors import InputError
from ocpcore.measurements.saved_work import fit_records
from ocpcore.measurements.saved_work.work import MOST_FILES, MOST_FITS, Upload, Work
from ocpcore.measurements.tables.archive import inflate
from ocpcore.version import __version__

SUFFIX = ".ocpdata"
FORMAT, FORMAT_VERSION = "ocp-explorer-data", 2
_INDEX = "work.json"
_MOST_INDEX_BYTES = 20_000_000


def is_work_file(name: str, content: bytes) -> bool:
    """Mail programs rename attachments, so the name of the zip's first part counts too."""
    return name.lower().endswith(SUFFIX) or (content[:2] == b"PK" and content[30:].startswith(_INDEX.encode()))


def write(work: Work, stream: IO[bytes], compress: bool = True) -> None:
    contents, uploads = dict[str, bytes](), []
    for upload in work.uploads:
        files = []
        for name, content in upload.files:
            suffix = PurePath(name).suffix
            part = f"files/{len(contents) + 1}{suffix if suffix[1:].isalnum() and len(suffix) < 12 else ''}"
            contents[part] = content
            files.append({"name": name, "part": part})
        uploads.append({"files": files, "answers": dict(upload.answers)})
    index = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "settings": dict(work.settings),
        "uploads": uploads,
        "fits": [fit_records.to_record(kept) for kept in work.fits],
    }
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED) as packed:
        packed.writestr(_INDEX, json.dumps(index, allow_nan=False))
        for part, content in contents.items():
            packed.writestr(part, content)


def to_bytes(work: Work) -> bytes:
    write(work, stream := io.BytesIO())
    return stream.getvalue()


def read(stream: IO[bytes], limited: bool = True) -> Work:
    """All of the file, or a refusal. Unless `limited`, it may be larger than a visitor is now allowed."""
    try:
        with zipfile.ZipFile(stream) as packed:
            if packed.getinfo(_INDEX).file_size > _MOST_INDEX_BYTES:
                raise ValueError("the index is too large")
            index = json.loads(inflate(packed, packed.getinfo(_INDEX)))
            if index["format"] != FORMAT:
                raise ValueError("another program's file")
            if index["format_version"] > FORMAT_VERSION:
                raise _Refusal(f"It was saved by a newer OCP Explorer (format {int(index['format_version'])}).")
            return _work(packed, index, limited)
    except _Refusal as refusal:
        raise InputError(str(refusal)) from None
    except Exception:  # A damaged file fails in zipfile, zlib, JSON or the checks of its values, in many ways.
        raise InputError("It is damaged, or is no file that OCP Explorer saved.") from None


class _Refusal(Exception):
    """Of a file that is sound."""


def _work(packed: zipfile.ZipFile, index: dict[str, Any], limited: bool) -> Work:
    parts = [packed.getinfo(file["part"]) for upload in index["uploads"] for file in upload["files"]]
    if len(parts) > MOST_FILES or len(index["fits"]) > MOST_FITS:
        raise ValueError("more than is ever saved")
    try:
        if limited:
            limits.VISITOR_DATA_MB.check(round(sum(part.file_size for part in parts) / 1e6, 3), request="It")
    except InputError as error:
        raise _Refusal(error.reason) from None
    uploads = []
    for upload in index["uploads"]:
        files = [(str(file["name"]), inflate(packed, packed.getinfo(file["part"]))) for file in upload["files"]]
        if not files:
            raise ValueError("not an upload")
        uploads.append(Upload(files, fit_records.checked_answers(upload["answers"])))
    if not all(isinstance(value, str) for value in index["settings"].values()):
        raise TypeError("not text")
    if index["format_version"] == 1:  # its fits have no sources. Those whose answers still stand get them here
        fits = [fit_records.from_record(record | {"sources": {}}) for record in index["fits"]]
        for kept in fits:
            kept.note_sources(uploads)
    else:
        fits = list(map(fit_records.from_record, index["fits"]))
    return Work(uploads, fits, dict(index["settings"]))
