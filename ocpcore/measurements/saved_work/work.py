"""A researcher's work: files with the answers given about them, fits, and the page's settings."""

import hashlib
import json
import secrets
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ocpcore import limits
from ocpcore.errors import InputError
from ocpcore.measurements import reader
from ocpcore.measurements.export import printable
from ocpcore.measurements.fitting import Fit
from ocpcore.measurements.options import COLUMN_OPTIONS, parse_options
from ocpcore.measurements.series import Series
from ocpcore.system import System

MOST_FILES = 500
MOST_FITS = 12


class Source(NamedTuple):
    """What some series were read from: a hash of the `files`, and the `answers` about them."""

    files: str
    answers: dict[str, str]


@dataclass(eq=False)
class Upload:
    """Files that are read together. `answers` has a place, maybe empty, for each question that has come up."""

    files: list[tuple[str, bytes]]
    answers: dict[str, str] = field(default_factory=dict)
    key: str = field(default_factory=lambda: secrets.token_hex(4))
    _read: tuple[str, reader.Attempt] | None = None

    @property
    def title(self) -> str:
        return printable(self.files[0][0]) + (f" and {len(self.files) - 1} more" if len(self.files) > 1 else "")

    @cached_property
    def _digests(self) -> list[tuple[str, str]]:
        return [(name, hashlib.sha256(content).hexdigest()) for name, content in self.files]

    @cached_property
    def packed_size(self) -> int:
        """In a saved file."""
        return sum(len(zlib.compress(content)) for _, content in self.files)

    @property
    def stamp(self) -> str:
        """The same on any computer for the same files and answers."""
        given = sorted((name, answer) for name, answer in self.answers.items() if answer)
        return hashlib.sha256(json.dumps([self._digests, given]).encode()).hexdigest()[:16]

    @property
    def source(self) -> Source:
        files = hashlib.sha256(json.dumps(self._digests).encode()).hexdigest()[:16]
        return Source(files, {name: answer for name, answer in self.answers.items() if answer})

    @property
    def refused_answer(self) -> InputError | None:
        """One that cannot be understood, whatever the files hold."""
        try:
            parse_options(dict(self.answers), len(self.files))
        except InputError as error:
            return InputError(error.reason, error.option)
        return None

    @property
    def attempt(self) -> reader.Attempt:
        """What reading gives with the present answers."""
        stamp, read = self.stamp, self._read
        if not read or read[0] != stamp:
            try:
                found = reader.attempt(self.files, dict(self.answers))
            except InputError as error:
                refusal = InputError(error.reason, error.option)
                found = reader.Attempt(None, (reader.Outcome(refusal, None, {}),) * len(self.files), ())
            self._read = read = stamp, found
        return read[1]


def sorted_out(files: list[tuple[str, bytes]]) -> list[Upload]:
    """Files that came together, parted by instrument and kind, since an area or a frequency for one would not suit
    the rest. Those that are no data, or whose columns need explaining, are set apart too."""
    together = Upload(files)
    groups: dict[object, list[tuple[str, bytes]]] = {}
    for index, (file, (refusal, preview, _)) in enumerate(zip(files, together.attempt.files, strict=True)):
        if refusal and refusal.option in COLUMN_OPTIONS and preview:
            groups.setdefault(preview.headings, []).append(file)
        else:
            # If the files are refused as a whole, their kinds are not known.
            kind = together.attempt.kinds[index] if together.attempt.kinds else None
            groups.setdefault(index if refusal and not refusal.option else kind, []).append(file)
    return [together] if len(groups) == 1 else [Upload(group) for group in groups.values()]


@dataclass(eq=False)
class KeptFit:
    """A request, and the `fits` of the chosen `model` and of its rivals. `series` are keys of `Work.series`.

    `sources` has, by stamp, what they were read from. So a fit finds its files when their answers have changed.
    """

    series: tuple[str, ...]
    system: System
    model: str
    free: tuple[str, ...]
    separate: tuple[str, ...]
    range: tuple[float, ...]
    fits: dict[str, Fit] = field(default_factory=dict)
    sources: dict[str, Source] = field(default_factory=dict)

    @property
    def stamps(self) -> set[str]:
        return {key.partition(":")[0] for key in self.series}

    def note_sources(self, uploads: Iterable[Upload]) -> None:
        stamps = self.stamps
        self.sources = self.sources | {upload.stamp: upload.source for upload in uploads if upload.stamp in stamps}

    @property
    def request(self) -> tuple[object, ...]:
        return self.series, self.system, self.model, self.free, self.separate, self.range

    def keep(self, found: Fit) -> None:
        """The residuals are as large as the data, and follow from them."""
        self.fits = self.fits | {found.model: replace(found, residuals=())}


@dataclass(eq=False)
class Work:
    """The newest fit comes first. `settings` are as a link has them."""

    uploads: list[Upload] = field(default_factory=list)
    fits: list[KeptFit] = field(default_factory=list)
    settings: Mapping[str, str] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return sum(len(content) for upload in self.uploads for _, content in upload.files)

    def series(self) -> dict[str, Series]:
        """Everything that could be read, with distinct names, under keys that last while its answers do."""
        found: dict[str, Series] = {}
        names: set[str] = set()
        for key, one in (entry for upload in self.uploads for entry in _keyed(upload)):
            if key not in found:
                name = one.name
                while name in names:
                    name += "′"
                names.add(name)
                found[key] = one if name == one.name else replace(one, name=name)
        return found

    def check_room(self, files: list[tuple[str, bytes]]) -> None:
        if len(files) + sum(len(upload.files) for upload in self.uploads) > MOST_FILES:
            raise InputError(f"That would make more than {MOST_FILES} files. Remove some first.")
        megabytes = (self.size + sum(len(content) for _, content in files)) / 1e6
        limits.VISITOR_DATA_MB.check(round(megabytes, 3), request="Loading this")

    def add_fit(self, kept: KeptFit) -> None:
        kept.note_sources(self.uploads)
        self.fits = [kept, *(other for other in self.fits if other.request != kept.request)][:MOST_FITS]

    def remove(self, upload: Upload) -> None:
        """Its fits go with it, those made with earlier answers too. No other fit does."""
        self.uploads = [other for other in self.uploads if other is not upload]
        stamps, files = {other.stamp for other in self.uploads}, {other.source.files for other in self.uploads}

        def lost(kept: KeptFit) -> bool:
            lacking = kept.stamps - stamps
            sources = (source for stamp, source in kept.sources.items() if stamp in lacking)
            return upload.stamp in lacking or any(source.files not in files for source in sources)

        self.fits = [kept for kept in self.fits if self.uploads and not lost(kept)]
        # A page's callbacks may still hold the upload, but not its contents.
        upload.files, upload._read = [(name, b"") for name, _ in upload.files], None

    def earlier_answers(self, kept: KeptFit) -> dict[Upload, dict[str, str]]:
        """The uploads that have changed since a fit, with the answers that they had. Empty if those are unknown."""
        found: dict[Upload, dict[str, str]] = {}
        changed = [upload for upload in self.uploads if upload.stamp not in kept.stamps]
        for stamp in sorted(kept.stamps - {upload.stamp for upload in self.uploads}):
            files, answers = kept.sources.get(stamp, ("", {}))
            if not (same := [upload for upload in changed if upload.source.files == files and upload not in found]):
                return {}
            found[same[0]] = answers
        return found

    def take_in(self, other: "Work") -> None:
        """Add what another's work has, and lose nothing of this."""
        stamps, requests = {upload.stamp for upload in self.uploads}, [kept.request for kept in self.fits]
        uploads = [upload for upload in other.uploads if upload.stamp not in stamps]
        fits = [kept for kept in other.fits if kept.request not in requests]
        self.check_room([file for upload in uploads for file in upload.files])
        if len(fits) + len(self.fits) > MOST_FITS:
            raise InputError(f"With its {len(fits)}, there would be more than {MOST_FITS} fits. Remove some first.")
        self.uploads, self.fits = [*self.uploads, *uploads], [*fits, *self.fits]


def _keyed(upload: Upload) -> Iterator[tuple[str, Series]]:
    stamp, reading = upload.stamp, upload.attempt.reading
    return ((f"{stamp}:{index}", one) for index, one in enumerate(reading.series if reading else ()))
