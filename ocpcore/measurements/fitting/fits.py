"""Least-squares fits of a model to measured C–V series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import scipy  # its parts load on first use

from ocpcore.errors import InputError, quoted
from ocpcore.measurements.series import Series
from ocpcore.system import System
from ocpcore.theory.curves import usable_model
from ocpcore.theory.models import MODELS, Model
from ocpcore.units import Floats

OFFSET = "voltage_offset"
# All but the offset are fitted in their logarithm. The offset's bounds follow the data.
BOUNDS = {"density": (1e-5, 0.5), "gamma": (0.05, 20.0), "epsilon": (1.0, 200.0), "area_ratio": (0.01, 1000.0)}
FITTABLE = (*BOUNDS, OFFSET)
DEFAULT_FREE = ("density", "gamma")

_TRIALS_FOR_EACH = 40
_STARTS = 5
_SEARCH_POINTS = 200
_MODEL_POINTS = 2000


class Estimate(NamedTuple):
    """A value and its standard error, which is None where the model does not contain the parameter."""

    value: float
    error: float | None


@dataclass(frozen=True)
class Fit:
    """`system` holds the fitted and the fixed parameters. The model is C(V − `voltage_offset`).

    `residuals` are measured less fitted, in µF/cm², for each series.
    """

    model: str
    system: System
    voltage_offset: float
    parameters: dict[str, Estimate]
    rms_uF_cm2: float
    residuals: tuple[Floats, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "model": self.model,
            "parameters": {name: estimate._asdict() for name, estimate in self.parameters.items()},
            "system": self.system.to_dict(),
            "rms_uF_cm2": self.rms_uF_cm2,
            "residuals_uF_cm2": [residuals.tolist() for residuals in self.residuals],
            "warnings": list(self.warnings),
        } | ({"origin": origin} if (origin := MODELS[self.model].origin) else {})


class _Problem:
    """The fit in the coordinates of the optimiser."""

    def __init__(self, series: Sequence[Series], system: System, model: Model, names: list[str]) -> None:
        self.start, self.model, self.names = system, model, names
        self.volts = np.concatenate([one.voltage_V for one in series])
        self.measured = np.concatenate([one.capacitance_uF_cm2 for one in series])
        if not np.abs([self.volts, self.measured]).max() < 1e6:
            raise InputError(
                "The data pass 10⁶ V or 10⁶ µF/cm², far beyond any double layer. Check units and area."
            )
        margin = max(np.ptp(self.volts) / 2, 0.1)
        offsets = min(self.volts.min() - margin, 0), max(self.volts.max() + margin, 0)
        bounds = [offsets if name == OFFSET else np.log(BOUNDS[name]) for name in names]
        self.low, self.high = np.array(bounds, dtype=float).reshape(-1, 2).T

    def values(self, x: Floats) -> dict[str, float]:
        return {name: float(v if name == OFFSET else math.exp(v)) for name, v in zip(self.names, x, strict=True)}

    def setting(self, x: Floats) -> tuple[System, float]:
        values = self.values(x)
        offset = values.pop(OFFSET, 0.0)
        return self.start.replace(**values), offset

    def predict(self, x: Floats, volts: Floats) -> tuple[Floats, Floats]:
        """The capacitance, and whether the model holds there. Very long series share a grid."""
        system, offset = self.setting(x)
        grid = volts if len(volts) <= _MODEL_POINTS else np.linspace(volts.min(), volts.max(), _MODEL_POINTS)
        cell = self.model.cell(system, (grid - offset) / system.units.volt)
        columns = cell.capacitance * system.units.uF_cm2, cell.valid.astype(float)
        return (
            columns if grid is volts else (np.interp(volts, grid, columns[0]), np.interp(volts, grid, columns[1]))
        )

    def residuals(self, x: Floats, every: int = 1) -> Floats:
        return self.measured[::every] - self.predict(x, self.volts[::every])[0]

    def own_errors(self, x: Floats) -> Floats:
        """Two columns: how the curve changes if the model is off by its own error, in height and in width."""
        (height, width), offset = self.model.own_error(), self.setting(x)[1]
        curve, wider, narrower = (
            self.predict(x, offset + (self.volts - offset) * (1 + share))[0] for share in (0, width, -width)
        )
        return np.column_stack([height * curve, (wider - narrower) / 2])

    def descend(self, x: Floats, every: int = 1, evaluations: int = 60) -> Any:
        bounds = (self.low, self.high)
        return scipy.optimize.least_squares(
            self.residuals, x, bounds=bounds, args=(every,), max_nfev=evaluations, ftol=1e-9
        )

    def minima(self) -> list[Any]:
        """Local minima, best first, from the best of many fixed trial points and from the given system."""
        every = math.ceil(len(self.volts) / _SEARCH_POINTS)
        size = (_TRIALS_FOR_EACH * len(self.names), len(self.names))
        trials = np.random.default_rng(0).uniform(self.low, self.high, size)
        costs = [np.sum(self.residuals(x, every) ** 2) for x in trials]
        given = [0.0 if name == OFFSET else math.log(getattr(self.start, name)) for name in self.names]
        starts = [*trials[np.argsort(costs)[:_STARTS]], np.clip(given, self.low, self.high)]
        return sorted((self.descend(x, every, 25) for x in starts), key=lambda minimum: minimum.cost)


def fit(
    series: Series | Sequence[Series],
    system: System | None = None,
    model: str = "minimized",
    free: Sequence[str] = DEFAULT_FREE,
) -> Fit:
    """Fit one set of parameters to one series or several. Those not `free` keep their values in `system`.

    `free` may name density, gamma, epsilon, area_ratio and voltage_offset.
    """
    series, system = [series] if isinstance(series, Series) else list(series), system or System()
    free = _checked(free, sum(len(one.voltage_V) for one in series))
    return fit_model(series, system, usable_model(system, model), model, free)


def fit_model(series: Sequence[Series], system: System, theory: Model, model: str, free: list[str]) -> Fit:
    """`fit`, for a theory that need not be in the table of models. The result bears the name `model`."""
    names = [name for name in free if name in theory.uses]
    problem = _Problem(series, system, theory, names)
    x, errors, warnings = np.zeros(0), np.zeros(0), []
    if names:
        minima = problem.minima()
        best = problem.descend(minima[0].x)
        x, errors = best.x, _errors(best.jac, best.fun, problem.own_errors(best.x), problem.high - problem.low)
        warnings = _doubts(problem, x, errors, minima)
    values, (fitted, offset) = problem.values(x), problem.setting(x)
    found = {
        name: Estimate(values[name], float(error * (1 if name == OFFSET else values[name])))
        for name, error in zip(names, errors, strict=True)
    }
    for name in free:
        if name not in names:
            found[name] = Estimate(min(getattr(system, name, 0.0), BOUNDS["area_ratio"][1]), None)
            warnings.append(f"The data do not determine {name}: the model {model} does not contain it.")
    predicted, valid = problem.predict(x, problem.volts)
    residuals = np.split(problem.measured - predicted, np.cumsum([len(one.voltage_V) for one in series])[:-1])
    rms = float(np.sqrt(np.mean((problem.measured - predicted) ** 2)))
    warnings += _misfit(residuals, rms, float(np.abs(problem.measured).mean()), math.hypot(*theory.own_error()))
    if valid.mean() < 0.9:
        warnings.append(
            f"{1 - valid.mean():.0%} of the points lie outside the model's range: it holds {problem.model.holds}."
        )
    return Fit(model, fitted, offset, {name: found[name] for name in free}, rms, tuple(residuals), tuple(warnings))


def mean_field_rival(series: Sequence[Series], system: System, found: Fit) -> Fit:
    """The fit to set beside this one: the lattice gas or, beside a mean-field fit, the full theory.

    It gets the same freedom. The lattice gas has no γ, so where γ was free it may move ε instead.
    """
    free = list(found.parameters)
    if "gamma" not in MODELS[found.model].uses:
        return fit(series, system, "minimized", free)
    return fit(series, system, "lattice-gas", ["epsilon" if name == "gamma" else name for name in free])


def _checked(free: Sequence[str], points: int) -> list[str]:
    names = free.split(",") if isinstance(free, str) else free
    names = list(dict.fromkeys(name.strip().replace("-", "_") for name in names))
    for name in names or [""]:
        if name not in FITTABLE:
            raise InputError(f"{quoted(name)} cannot be fitted; choose among {', '.join(FITTABLE)}.", "free")
    if points < len(names) + 2:
        raise InputError(
            f"{points} point(s) are too few for {len(names)} free parameter(s); it takes {len(names) + 2}.", "free"
        )
    return names


def _errors(jacobian: Floats, residuals: Floats, systematic: Floats, widths: Floats) -> Floats:
    """Sandwich errors (HC3), which stay right when the noise grows with the capacitance.

    Each column of `systematic` shifts the whole curve at once, and adds what it would do to the parameters.

    A combination of parameters that does not move the curve gets the whole width of its bounds.
    """
    left, singular, right = np.linalg.svd(jacobian, full_matrices=False)
    felt = singular > max(1e-5 * singular[0], 1e-9)
    leverage = np.minimum(np.sum(left[:, felt] ** 2, axis=1), 0.99)
    inverse = (right[felt].T / singular[felt]) @ left[:, felt].T
    influence = np.hstack([inverse * (residuals / (1 - leverage)), inverse @ systematic])
    unfelt = np.abs(right[~felt]).max(axis=0, initial=0) > 0.01
    return np.where(unfelt, widths, np.minimum(np.linalg.norm(influence, axis=1), widths))


def _doubts(problem: _Problem, x: Floats, errors: Floats, minima: list[Any]) -> list[str]:
    warnings, widths, values = [], problem.high - problem.low, problem.values(x)
    # Another minimum within 2σ of the best in χ² is as good an answer.
    slack = 1 + 4 / (len(minima[0].fun) - len(x))
    rivals = np.array([minimum.x for minimum in minima if minimum.cost <= slack * minima[0].cost])
    for i, name in enumerate(problem.names):
        if min(x[i] - problem.low[i], problem.high[i] - x[i]) < 2e-3 * widths[i]:
            warnings.append(f"{name} is at its bound, {values[name]:.3g}; neither it nor its error means much.")
        elif errors[i] > (widths[i] / 8 if name == OFFSET else 0.5):
            warnings.append(f"The data do not determine {name}: its error is as large as its range of interest.")
        elif np.abs(rivals[:, i] - x[i]).max() > max(4 * errors[i], 0.02 * widths[i]):
            warnings.append(f"The data do not determine {name}: a quite different value fits as well.")
    return warnings


def _misfit(residuals: list[Floats], rms: float, typical: float, own_error: float) -> list[str]:
    """Noise changes from each point to the next; residuals that wander slowly are the model's fault."""
    steps = np.concatenate([np.diff(one) for one in residuals])
    noise = math.sqrt(np.mean(steps**2) / 2) if len(steps) else rms
    systematic = noise**2 < rms**2 * min(0.5, 1 - 3 / math.sqrt(len(steps) + 1))
    if rms > 0.2 * typical or (systematic and rms > max(0.01, 2 * own_error) * typical):
        return [
            f"The model does not describe the data: it misses by {rms:.3g} µF/cm² (rms), where the scatter from "
            f"point to point is {noise:.2g}. The errors of the parameters then mean little."
        ]
    return []
