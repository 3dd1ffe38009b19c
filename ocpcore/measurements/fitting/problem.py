"""A fit in the coordinates of the optimiser, and the search for its minima."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy  # its parts load on first use

from ocpcore.errors import InputError
from ocpcore.measurements.fitting import prediction
from ocpcore.measurements.fitting.progress import Progress
from ocpcore.measurements.fitting.request import BOUNDS, OFFSET
from ocpcore.measurements.series import Series
from ocpcore.system import System
from ocpcore.theory.models import Model
from ocpcore.units import Floats

_TRIALS_FOR_EACH = 40
_STARTS, _LANDMARK_STARTS = 5, 2
_SEARCH_POINTS = 200
_DRAWS_OF_SEPARATE = 5
_MOST_CURVES = 40
_STEP = 1.5e-8
# Roughly the shares of a fit's time at which its stages end. The second set of trials is that on landmarks.
_TRIALS_DONE, _FIRST_STEPS_DONE, _SEARCH_DONE = (0.25, 0.4), 0.65, 0.9


class Unknown(NamedTuple):
    """A parameter of one series, or of all if `series` is None."""

    name: str
    series: int | None


class _Block(NamedTuple):
    """Points that one call of the model serves: at one temperature, or else at one `bias`."""

    series: int
    rows: np.ndarray
    bias: float | None


class Problem:
    def __init__(
        self, series: Sequence[Series], system: System, model: Model, names: list[str],
        separate: Sequence[str] = (), errors: Floats | None = None, progress: Progress | None = None,
    ) -> None:  # fmt: skip
        self.series, self.start, self.model, self.names, self.errors = series, system, model, names, errors
        self.progress = progress or Progress()
        self.separate = [name for name in names if name in separate]
        self.unknowns = [
            Unknown(name, index) for name in names for index in (range(len(series)) if name in separate else [None])
        ]
        self.volts = np.concatenate([one.voltage_V for one in series])
        self.kelvins = np.concatenate([prediction.kelvins_of(one, system) for one in series])
        self.measured = np.concatenate([one.capacitance_uF_cm2 for one in series])
        self.owner = np.repeat(np.arange(len(series)), [len(one.voltage_V) for one in series])
        if not np.abs([self.volts, self.measured]).max() < 1e6:
            raise InputError(
                "The data pass 10⁶ V or 10⁶ µF/cm², far beyond any double layer. Check units and area."
            )
        # Weights about 1 keep the residuals in µF/cm².
        self.weights = np.ones(len(self.volts)) if errors is None else np.median(errors) / errors
        margin = max(np.ptp(self.volts) / 2, 0.1)
        offsets = min(self.volts.min() - margin, 0), max(self.volts.max() + margin, 0)
        bounds = [offsets if name == OFFSET else np.log(BOUNDS[name]) for name, _ in self.unknowns]
        self.low, self.high = np.array(bounds, dtype=float).reshape(-1, 2).T
        self._last: tuple[bytes, Floats] = (b"?", np.zeros(0))

    @cached_property
    def _blocks(self) -> list[_Block]:
        blocks, alike = [], dict[tuple[int, float], list[np.ndarray]]()
        for index, one in enumerate(self.series):
            rows = np.flatnonzero(self.owner == index)
            if one.over_temperature:
                blocks.append(_Block(index, rows, prediction.bias_of(one)))
                continue
            for kelvin in np.unique(self.kelvins[rows])[: _MOST_CURVES + 1]:
                alike.setdefault((index * bool(self.separate), kelvin), []).append(
                    rows[self.kelvins[rows] == kelvin]
                )
        blocks += [_Block(index, np.concatenate(parts), None) for (index, _), parts in alike.items()]
        if len(blocks) > _MOST_CURVES:
            raise InputError(f"The series need more than {_MOST_CURVES} curves of the model. Fit fewer at once.")
        return blocks

    def value(self, x: Floats, index: int) -> float:
        return float(x[index] if self.unknowns[index].name == OFFSET else math.exp(x[index]))

    def setting(self, x: Floats, series: int) -> tuple[System, float]:
        values = {name: self.value(x, i) for i, (name, own) in enumerate(self.unknowns) if own in (None, series)}
        offset = values.pop(OFFSET, 0.0)
        return self.start.replace(**values), offset

    def predict(self, x: Floats, stretch: float = 1.0) -> Floats:
        """Two rows: the capacitance, and whether the model holds there. `stretch` scales the voltages."""
        found = np.empty((2, len(self.volts)))
        for series, rows, bias in self._blocks:
            self.progress.pause()
            system, offset = self.setting(x, series)
            if bias is None:
                system, volts = system.replace(temperature=self.kelvins[rows[0]]), self.volts[rows] - offset
                found[:, rows] = prediction.over_voltage(self.model, system, volts * stretch)
            else:
                volt = (bias - offset) * stretch
                found[:, rows] = prediction.over_temperature(self.model, system, volt, self.kelvins[rows])
        return found

    def residuals(self, x: Floats) -> Floats:
        """Weighted. The optimiser asks for the Jacobian at the point that it has just tried."""
        if self._last[0] != x.tobytes():
            self._last = x.tobytes(), (self.measured - self.predict(x)[0]) * self.weights
        return self._last[1]

    def _jacobian(self, x: Floats) -> Floats:
        """A separate parameter moves only its own series, so one step serves for all series."""
        here, columns = self.residuals(x), np.empty((len(self.volts), len(x)))
        steps = _STEP * np.maximum(1, np.abs(x)) * np.where(self.high - x < 1e-5, -1, 1)
        for name in self.names:
            moved = np.array([unknown.name == name for unknown in self.unknowns])
            change = self.residuals(x + steps * moved) - here
            for i in np.flatnonzero(moved):
                own = self.unknowns[i].series
                columns[:, i] = change / steps[i] * (own is None or self.owner == own)
        return columns

    def own_errors(self, x: Floats) -> Floats:
        """Two columns: how the curve changes if the model is off by its own error, in height and in width."""
        height, width = self.model.own_error()
        curve, wider, narrower = (self.predict(x, 1 + share)[0] * self.weights for share in (0, width, -width))
        return np.column_stack([height * curve, (wider - narrower) / 2])

    def descend(self, x: Floats, evaluations: int = 60) -> Any:
        jacobian = self._jacobian if self.separate else "2-point"
        return scipy.optimize.least_squares(
            self.residuals, x, jacobian, (self.low, self.high), max_nfev=evaluations, ftol=1e-9
        )

    def minima(self) -> list[Any]:
        """Local minima, best first, from the best of many fixed trial points and from the given system."""
        every = math.ceil(len(self.volts) / _SEARCH_POINTS)
        kept = np.concatenate([np.arange(len(one.voltage_V)) % every == 0 for one in self.series])
        series = [one.take(kept[self.owner == index]) for index, one in enumerate(self.series)]
        errors = None if self.errors is None else self.errors[kept]
        shared = Problem(series, self.start, self.model, self.names, (), errors, self.progress)
        thinned = Problem(series, self.start, self.model, self.names, self.separate, errors, self.progress)
        for problem in shared, thinned:
            own = [[unknown.name for unknown in self.unknowns].index(name) for name, _ in problem.unknowns]
            problem.low, problem.high = self.low[own], self.high[own]
        starts: list[Floats] = []
        # Zero charge often lies at a peak or a dip of the data, so those get starts of their own.
        for count, on_landmarks in [(_STARTS, False), *[(_LANDMARK_STARTS, True)] * (OFFSET in self.names)]:
            if self.separate:
                trials, costs = thinned._separate_trials(shared, on_landmarks)
            else:
                trials, costs = shared._trials(on_landmarks)
            starts += list(trials[np.argsort(costs)[:count]])
        given = [0.0 if name == OFFSET else math.log(getattr(self.start, name)) for name, _ in self.unknowns]
        starts.append(np.clip(given, self.low, self.high))
        # Each step of several curves is dear, so starts that fall behind are not followed to their end.
        if len(thinned._blocks) > 1:
            begun = _best_first(thinned.descend(x, 6) for x in self.progress.over(starts, _FIRST_STEPS_DONE))
            starts = [minimum.x for minimum in begun[:3]]
        return _best_first(thinned.descend(x, 25) for x in self.progress.over(starts, _SEARCH_DONE))

    def _draws(self, count: int, on_landmarks: bool) -> Floats:
        """Fixed points within the bounds."""
        trials = np.random.default_rng(0).uniform(self.low, self.high, (count, len(self.names)))
        if on_landmarks:
            trials[:, self.names.index(OFFSET)] = np.resize(self._landmarks(), count)
        return trials

    def _landmarks(self) -> list[float]:
        found = []
        for one in self.series[:8]:
            for signed in one.capacitance_uF_cm2, -one.capacitance_uF_cm2:
                peaks, shapes = scipy.signal.find_peaks(signed, prominence=0.05 * np.ptp(signed))
                found += one.voltage_V[peaks[np.argsort(-shapes["prominences"])[:2]]].tolist()
        return found or [0.0]

    def _trials(self, on_landmarks: bool) -> tuple[Floats, list[float]]:
        trials = self._draws(_TRIALS_FOR_EACH * len(self.names) // (1 + on_landmarks), on_landmarks)
        each = self.progress.over(list(trials), _TRIALS_DONE[on_landmarks])
        return trials, [float(np.sum(self.residuals(x) ** 2)) for x in each]

    def _separate_trials(self, shared: "Problem", on_landmarks: bool) -> tuple[Floats, list[float]]:
        """At each draw of the shared parameters, every series picks its best among a few of the separate ones."""
        apart = np.array([name in self.separate for name in self.names])
        count = max(1, _TRIALS_FOR_EACH * int((~apart).sum()) // (3 if OFFSET in self.names else 2))
        draws = _DRAWS_OF_SEPARATE * len(self.separate) * (1 if count > 1 else 8)
        others, trials, costs = shared._draws(count * draws, on_landmarks).reshape(count, draws, -1), [], []
        pairs = list(zip(shared._draws(count, on_landmarks), others, strict=True))
        for common, own in self.progress.over(pairs, _TRIALS_DONE[on_landmarks]):
            tried = np.where(apart, own, common)
            by_series = np.array([np.bincount(self.owner, shared.residuals(x) ** 2) for x in tried])
            best = tried[by_series.argmin(axis=0)]
            trials.append([best[series or 0, self.names.index(name)] for name, series in self.unknowns])
            costs.append(float(by_series.min(axis=0).sum()))
        return np.array(trials), costs


def _best_first(minima: Any) -> list[Any]:
    return sorted(minima, key=lambda minimum: minimum.cost)
