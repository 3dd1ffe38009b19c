"""What reading a file gives: curves, an account of how they were understood, or a question."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ocpcore.errors import InputError


@dataclass(frozen=True)
class Series:
    """One measured curve: finite values, sorted by voltage. A voltage may occur more than once."""

    name: str
    voltage_V: np.ndarray
    capacitance_uF_cm2: np.ndarray


@dataclass(frozen=True)
class LeftOut:
    """A row that gave no point. `line` counts from 1, as an editor or a spreadsheet does."""

    file: str
    line: int
    reason: str
    text: str


@dataclass(frozen=True)
class Reading:
    """The curves in some files. `left_out` holds the first of the `left_out_count` rows.

    `frequencies_hz` are all that the files hold, ascending. `stated_area_cm2` is the first area that a
    file states, whether or not it was used. All text may come from the files: escape it for display.
    """

    series: tuple[Series, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    left_out_count: int
    frequencies_hz: tuple[float, ...]
    stated_area_cm2: float | None


class Question(InputError):
    """An ambiguity that `option` settles. Each of `choices` is a valid answer; there may be others."""

    def __init__(self, reason: str, option: str, choices: Iterable[str] = ()) -> None:
        super().__init__(reason, option)
        self.choices = tuple(choices)
