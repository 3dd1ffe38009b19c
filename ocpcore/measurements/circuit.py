"""A blocking electrode behind a resistive bulk, as an equivalent circuit."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


def series_capacitance(frequency_hz: np.ndarray, impedance: np.ndarray) -> np.ndarray:
    """C = −1/(2πf Im Z) in µF, or NaN where Z is not capacitive."""
    reactance = np.where(impedance.imag < 0, impedance.imag, np.nan)
    with np.errstate(all="ignore"):
        return np.asarray(-1e6 / (2 * np.pi * frequency_hz * reactance))


class Arc(NamedTuple):
    """A resistor in parallel with a constant-phase element: Z = R/(1 + (iωτ)^α)."""

    resistance: float
    seconds: float
    exponent: float


@dataclass(frozen=True)
class Circuit:
    """A resistor, the bulk's arcs and the electrode, Z = 1/(Q (iω)^α), in series. All is for 1 cm², in Ω and s.

    `relative_error` is that of the capacitance, and `rms` the relative residual |Z − fit|/|Z|.
    """

    resistance: float
    arcs: tuple[Arc, ...]
    q: float
    exponent: float
    exponent_error: float
    relative_error: float
    rms: float

    @property
    def bulk_resistance(self) -> float:
        return self.resistance + sum(arc.resistance for arc in self.arcs)

    @property
    def capacitance_uF_cm2(self) -> float:
        """Brug's effective capacitance, (Q R^(1−α))^(1/α), with R the whole resistance in series."""
        return float(1e6 * np.power(self.q * self.bulk_resistance ** (1 - self.exponent), 1 / self.exponent))

    def impedance(self, frequency_hz: np.ndarray) -> np.ndarray:
        s = 2j * np.pi * frequency_hz
        arcs = sum(arc.resistance / (1 + (s * arc.seconds) ** arc.exponent) for arc in self.arcs)
        return np.asarray(self.resistance + arcs + 1 / (self.q * s**self.exponent))
