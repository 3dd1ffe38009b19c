"""What reading a file gives: curves, an account of how they were understood, or a question."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements.circuit import Circuit, series_capacitance

SAME_BIAS_V = 0.005


@dataclass(frozen=True)
class Series:
    """One measured curve, called `name`: the array `capacitance_uF_cm2` against the array `voltage_V`.

    Both are finite and sorted by voltage, which may repeat. `temperature_K`, `error_uF_cm2` (the capacitance's
    standard error) and `exponent` (α of the constant-phase element that gave it) are None, or have a value or NaN
    for each point. `against_reference` says that the voltage is measured against a reference electrode.
    """

    name: str
    voltage_V: np.ndarray
    capacitance_uF_cm2: np.ndarray
    temperature_K: np.ndarray | None = None
    error_uF_cm2: np.ndarray | None = None
    exponent: np.ndarray | None = None
    against_reference: bool = False

    @property
    def over_temperature(self) -> bool:
        """True for a series at one voltage and several temperatures."""
        if self.temperature_K is None or not len(self.voltage_V):
            return False
        return bool(np.ptp(self.temperature_K) > 0 and np.ptp(self.voltage_V) < SAME_BIAS_V)

    def take(self, points: np.ndarray) -> "Series":
        """A copy of the series with only these `points`, given as a mask or as indices."""
        arrays: dict[str, Any] = {
            name: value[points] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, **arrays)


@dataclass(frozen=True)
class Spectrum:
    """The impedance at one bias and temperature, by falling frequency. Its real part is NaN if none was given.

    `chosen_hz` is the frequency at which C was taken, or `circuit` the fit that gave it.
    """

    name: str
    frequency_hz: np.ndarray
    impedance_ohm_cm2: np.ndarray
    voltage_V: float | None = None
    temperature_K: float | None = None
    chosen_hz: float | None = None
    circuit: Circuit | None = None

    @property
    def capacitance_uF_cm2(self) -> np.ndarray:
        return series_capacitance(self.frequency_hz, self.impedance_ohm_cm2)

    @property
    def label(self) -> str:
        volts = "" if self.voltage_V is None else f", {round(self.voltage_V, 3) + 0:g} V"
        return self.name + volts + ("" if self.temperature_K is None else f", {self.temperature_K:.5g} K")


@dataclass(frozen=True)
class LeftOut:
    """A row that gave no point. `line` counts from 1, as an editor or a spreadsheet does."""

    file: str
    line: int
    reason: str
    text: str


@dataclass(frozen=True)
class Reading:
    """What `read` found. `series` are the curves, `notes` say how they were read and `warnings` what is doubtful.

    `left_out_count` rows gave no point, and `left_out` has the first of them, each with its reason.
    `frequencies_hz` are all the frequencies in the files, ascending, and `spectra` the first few hundred impedance
    spectra. `stated_area_cm2` is the first area that a file states, whether or not it was used.
    Any text may come from the files, so escape it for display.
    """

    series: tuple[Series, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    left_out_count: int
    frequencies_hz: tuple[float, ...]
    stated_area_cm2: float | None
    spectra: tuple[Spectrum, ...] = ()


class Preview(NamedTuple):
    """The top of a file's table. `words` says what each column was taken for, as the option `columns` would."""

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    words: tuple[str, ...]


class Question(InputError):
    """An ambiguity that `option` settles. Each of `choices` is a valid answer; there may be others."""

    def __init__(self, reason: str, option: str, choices: Iterable[str] = ()) -> None:
        super().__init__(reason, option)
        self.choices = tuple(choices)
