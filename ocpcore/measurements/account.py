"""The running account of a reading: what was understood, doubted and left out."""

from dataclasses import dataclass, field

from ocpcore.errors import InputError
from ocpcore.measurements.decoding import Line
from ocpcore.measurements.export import printable
from ocpcore.measurements.series import LeftOut

_ROWS_SHOWN = 200


@dataclass
class Account:
    """`file` is the file being read, and is put before each remark."""

    file: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    left_out_count: int = 0
    frequencies_hz: set[float] = field(default_factory=set)
    stated_area_cm2: float | None = None
    # A unit option may contradict one file as long as another file needs it.
    needed: set[str] = field(default_factory=set)
    contradicted: dict[str, InputError] = field(default_factory=dict)
    _reasons: dict[Line, str] = field(default_factory=dict)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.file}: {text}")

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.file}: {text}")

    def leave_out(self, line: Line, reason: str) -> None:
        self._reasons.setdefault(line, reason)

    def close_sheet(self) -> None:
        """Enter the rows that were left out, once each and in the order of the file."""
        for line in sorted(self._reasons)[: _ROWS_SHOWN - len(self.left_out)]:
            self.left_out.append(LeftOut(self.file, line.number, self._reasons[line], printable(line.text)))
        self.left_out_count += len(self._reasons)
        self._reasons.clear()
