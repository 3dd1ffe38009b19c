"""The log of a file's reading: what was understood, doubted and left out."""

from dataclasses import dataclass, field

from ocpcore.errors import InputError
from ocpcore.measurements.export import printable
from ocpcore.measurements.series import LeftOut, Preview, Spectrum
from ocpcore.measurements.tables.lines import Line

ROWS_SHOWN = 200


@dataclass
class ReadingLog:
    """`file` is the file or sheet being read, and is put before each remark."""

    file: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    left_out_count: int = 0
    frequencies_hz: set[float] = field(default_factory=set)
    spectra: list[Spectrum] = field(default_factory=list)
    preview: Preview | None = None
    # The instrument and what its tables measure, as far as the reading got.
    kind: set[str] = field(default_factory=set)
    # The options that bear on this file, each with the value that the file itself gives, if any.
    stated: dict[str, float | None] = field(default_factory=dict)
    # A unit option may contradict one file as long as another file needs it.
    needed: set[str] = field(default_factory=set)
    contradicted: dict[str, InputError] = field(default_factory=dict)
    # Fitting circuits is slow, so all files of a reading draw on one allowance.
    circuits: int = 0
    _reasons: dict[int, tuple[str, str]] = field(default_factory=dict)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.file}: {text}")

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.file}: {text}")

    def offer(self, option: str, stated: float | None = None) -> None:
        if self.stated.get(option) is None:
            self.stated[option] = stated

    def leave_out(self, line: Line, reason: str) -> None:
        self._reasons.setdefault(line.number, (reason, line.text))

    def close_sheet(self) -> None:
        """Enter the rows that were left out, once each and in the order of the file."""
        for number in sorted(self._reasons)[: ROWS_SHOWN - len(self.left_out)]:
            reason, text = self._reasons[number]
            self.left_out.append(LeftOut(self.file, number, reason, printable(text)))
        self.left_out_count += len(self._reasons)
        self._reasons.clear()
