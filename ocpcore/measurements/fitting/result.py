"""What a fit gives."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ocpcore.system import System
from ocpcore.theory.models import MODELS
from ocpcore.units import Floats

AT_BOUND, UNDETERMINED = "at its bound", "not determined"


class FittedValue(NamedTuple):
    """A value and its standard error, which is None where the model does not contain the parameter."""

    value: float
    error: float | None


@dataclass(frozen=True)
class SeriesFit:
    """The model for one series. `parameters` are those that it has for itself, and `points` those fitted."""

    name: str
    system: System
    voltage_offset: float
    parameters: dict[str, FittedValue]
    doubts: dict[str, str]
    points: int
    rms_uF_cm2: float | None

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"system": self.system.to_dict(), "parameters": _plain(self.parameters)}


@dataclass(frozen=True)
class Fit:
    """What `fit` found: the curve of `model` for the fitted `system`, shifted by `voltage_offset` (in V).

    `parameters` maps each free parameter that all series share to its value and standard error. `doubts` names
    those that are at a bound or not determined, and `warnings` gives every doubt in words. `per_series` has each
    series' own system, offset and parameters; `system` and `voltage_offset` are those of the first.

    `residuals` has, for each series, the measured less the fitted capacitance in µF/cm², and `rms_uF_cm2` is their
    root mean square. `scatter_uF_cm2` is the data's own noise. `reduced_chi_squared` is None unless the data have
    errors. `share_in_range` is the share of the points at which the model holds, and `describes` is false if the
    model misses the data by more than their noise.
    """

    model: str
    system: System
    voltage_offset: float
    parameters: dict[str, FittedValue]
    rms_uF_cm2: float
    residuals: tuple[Floats, ...]
    warnings: tuple[str, ...]
    per_series: tuple[SeriesFit, ...] = ()
    doubts: dict[str, str] = field(default_factory=dict)
    scatter_uF_cm2: float | None = None
    reduced_chi_squared: float | None = None
    share_in_range: float = 1.0
    describes: bool = True

    @property
    def free_count(self) -> int:
        """How many numbers were fitted."""
        every = [self.parameters, *(one.parameters for one in self.per_series)]
        return sum(estimate.error is not None for own in every for estimate in own.values())

    def to_dict(self) -> dict[str, Any]:
        """The fit as plain values, with the keys of the command line's JSON."""
        return {
            "model": self.model,
            "parameters": _plain(self.parameters),
            "system": self.system.to_dict(),
            "rms_uF_cm2": self.rms_uF_cm2,
            "residuals_uF_cm2": [residuals.tolist() for residuals in self.residuals],
            "warnings": list(self.warnings),
            "per_series": [one.to_dict() for one in self.per_series],
            "doubts": self.doubts,
            "free_count": self.free_count,
            "scatter_uF_cm2": self.scatter_uF_cm2,
            "reduced_chi_squared": self.reduced_chi_squared,
            "share_in_range": self.share_in_range,
            "describes": self.describes,
        } | ({"origin": origin} if (origin := MODELS[self.model].origin) else {})


def _plain(parameters: dict[str, FittedValue]) -> dict[str, Any]:
    return {name: estimate._asdict() for name, estimate in parameters.items()}
