"""Curves on their way from a table to a `Series`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ocpcore.measurements.series import SAME_BIAS_V
from ocpcore.units import Floats


@dataclass(frozen=True)
class Curve:
    """Points in the order of the file, with NaN for what is not known.

    A `lone_spectrum` is at a single bias, and joins those of other files. It may be taken at one `frequency_hz`.
    """

    name: str
    voltage: Floats
    capacitance: Floats
    temperature: Floats
    error: Floats
    exponent: Floats
    against_reference: bool = False
    lone_spectrum: bool = False
    frequency_hz: float | None = None

    @classmethod
    def of(cls, voltage: Floats, capacitance: Floats, temperature: Floats | float, name: str = "") -> "Curve":
        unknown = np.full(len(voltage), np.nan)
        return cls(name, voltage, capacitance, np.broadcast_to(temperature, len(voltage)), unknown, unknown)

    @classmethod
    def joined(cls, name: str, curves: Sequence["Curve"]) -> "Curve":
        voltage, capacitance, temperature, error, exponent = (
            np.concatenate([getattr(curve, field) for curve in curves])
            for field in ("voltage", "capacitance", "temperature", "error", "exponent")
        )
        referenced = any(curve.against_reference for curve in curves)
        return cls(name, voltage, capacitance, temperature, error, exponent, referenced)

    def take(self, rows: np.ndarray) -> "Curve":
        return replace(
            self, voltage=self.voltage[rows], capacitance=self.capacitance[rows],
            temperature=self.temperature[rows], error=self.error[rows], exponent=self.exponent[rows],
        )  # fmt: skip

    def named(self, *parts: str) -> "Curve":
        return replace(self, name=", ".join(filter(None, parts)))


def is_one_bias(voltage: Floats) -> bool:
    return bool(len(voltage) and np.ptp(voltage) < SAME_BIAS_V)


def clusters(values: Floats, gap: float) -> np.ndarray:
    """Labels that ascend from 0, and change where neighbours are over `gap` apart. NaN gets −1."""
    labels, known = np.full(len(values), -1), np.flatnonzero(np.isfinite(values))
    order = known[np.argsort(values[known], kind="stable")]
    labels[order] = np.cumsum(np.diff(values[order], prepend=values[order[:1]]) > gap)
    return labels


def members(labels: np.ndarray) -> list[np.ndarray]:
    """The indices that bear each label, in the order of the labels."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(labels) else []
