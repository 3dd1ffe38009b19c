"""The C–V chart, with everything that can be laid on it."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ocpcore import Result, Series, System
from ocpcore.parameters import ladder
from ocpcore.table import Columns
from ocpcore.theory.curves import voltage_columns, voltage_grid, voltage_range
from ocpcore.theory.models import MODELS, find_model
from ocpdash.charts.base import python_export, style
from ocpdash.charts.base.figure import Figure, settings_note
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.base.style import Pen
from ocpdash.charts.measurements import glass, measured
from ocpdash.charts.theory.helmholtz import add_limits

Span = tuple[float, float]
_GLASS_VOLTS = 1.1


def natural_span(system: System, series: Sequence[Series] = (), guides: bool = False) -> Span:
    """In volts: the collapse on both sides, and whatever else is shown."""
    ends = [end * system.units.volt for end in voltage_range(system)]
    ends += [float(end) for one in series for end in np.clip(one.voltage_V[[0, -1]] * 1.05, -1e5, 1e5)]
    ends += [_GLASS_VOLTS, -_GLASS_VOLTS * (system.area_ratio == 1)] * guides
    return min(ends), max(ends)


@lru_cache(maxsize=256)
def curve_over(system: System, model: str, dipole_field: bool, span: Span) -> Columns:
    volt = system.units.volt
    grid = voltage_grid(system, find_model(model, dipole_field), (span[0] / volt, span[1] / volt))
    return voltage_columns(system, model, np.clip(grid * volt, -1e6, 1e6), dipole_field)


def drawable(system: System, model: str) -> bool:
    return system.temperature > 0 or not MODELS[model].needs_heat


class VoltageChart:
    """Add curves and points, then take `figure`, which has their Helmholtz limits and an axis that fits all."""

    def __init__(
        self, system: System, span: Span | None = None, reduced: bool = False, log: bool = False,
        title: str = "Capacitance against voltage",
    ) -> None:  # fmt: skip
        self.system, self.span, self.scales = system, span or natural_span(system), Scales(system, reduced)
        self._ends = self.span[0] * self.scales.volt, self.span[1] * self.scales.volt
        x, y = self.scales.voltage_axis._replace(span=self._ends), self.scales.capacitance_axis._replace(log=log)
        self._figure = Figure(title, x, y, [settings_note("system", system.to_dict())])
        self._figure.rescaled_by = self.scales.rescaled_by
        self._heights: list[float] = []
        self._compared = [system]
        self._guides: bool | None = None

    def model(
        self, model: str, dipole_field: bool = False, system: System | None = None, name: str = "",
        pen: Pen | None = None,
    ) -> None:  # fmt: skip
        """A model's curve, for the chart's own system or another. U_dE applies where the model has it."""
        system, dipole_field = system or self.system, dipole_field and model == "minimized"
        if not drawable(system, model):
            return
        scales = Scales(system, self.scales.reduced)
        curve = curve_over(system, model, dipole_field, (self._ends[0] / scales.volt, self._ends[1] / scales.volt))
        x, y = curve["voltage_V"] * scales.volt, curve["capacitance_uF_cm2"] * scales.farad
        name = name or MODELS[model].title + " with dipole field" * dipole_field
        valid, branch = curve["valid"], curve["branch"]
        recipe = python_export.voltage(scales, model, dipole_field)
        self._figure.line(name, x, y, pen or style.model_pen(model), valid, branch, recipe=recipe)
        self._compared.append(system)
        self._figure.notes += filter(None, [MODELS[model].origin])
        if system != self.system:
            self._figure.notes.append(settings_note(name.replace(",", ";"), system.to_dict()))
        # A peak that diverges, or a tail that vanishes, must not flatten the rest.
        known = np.isfinite(y)
        zero = float(np.interp(0, x[known], y[known]))
        self._heights += [min(y[known].max(), 4 * max(zero, scales.helmholtz)), max(y[known].min(), zero / 40)]

    def simulation(
        self, result: Result, name: str = "Monte Carlo", colour: str = style.SIMULATION, symbol: str = "circle"
    ) -> None:
        if not result.curve:
            return
        scales = Scales(result.system, self.scales.reduced)
        x, y, error = np.array(
            [[p["voltage_V"], p["capacitance_uF_cm2"], p["error_uF_cm2"]] for p in result.curve]
        ).T
        points = x * scales.volt, y * scales.farad, colour, symbol, error * scales.farad
        self._figure.points(name, *points, 6, recipe=python_export.simulation(result, scales))
        self._compared.append(result.system)
        self._figure.notes += [
            run_note(name, result),
            f"smoothing: {result.details['smoothing']}".replace(",", ";"),
        ]
        firm = y[(error < 0.15 * y) & (x * scales.volt >= self._ends[0]) & (x * scales.volt <= self._ends[1])]
        if len(firm):
            self._heights += [firm.min() * scales.farad, firm.max() * scales.farad]

    def series(self, loaded: Sequence[Series]) -> None:
        for index, one in enumerate(loaded):
            y = measured.draw(self._figure, one, index, self.scales.volt, self.scales.farad, ink=True)
            self._heights += [y.min(), y.max()]

    def guides(self, apart: bool = True) -> None:
        """The glass experiment. `apart` gives it an axis of its own while it is far above all else."""
        self._guides = apart

    @property
    def figure(self) -> Figure:
        figure, heights = self._figure.copy(), [*self._heights]
        heights += add_limits(figure, self._ends, self._compared, self.scales.reduced)
        if self._guides is not None:
            heights += glass.add_guides(figure, self.scales, max(heights, default=0) if self._guides else math.inf)
        positive = [height for height in heights if height > 0] or [self.scales.helmholtz]
        low, high = min(positive), max(positive)
        figure.y = figure.y._replace(
            span=(low / 1.25, high * 1.2) if figure.y.log else (min([0, *heights]), _round_above(1.15 * high))
        )
        return figure


def _round_above(height: float) -> float:
    """So that the axis stays as it is through small changes, and a curve has room to rise in a drag."""
    return min(ladder(height, 10 * height))


def run_note(name: str, result: Result) -> str:
    return settings_note(name.replace(",", ";"), result.parameters | {"seed": result.seed, "moves": result.moves})


def simulated_span(results: Sequence[Result], at_least: Span) -> Span:
    """A span that takes in all simulated points."""
    volts = [1.04 * point["voltage_V"] for result in results for point in result.curve]
    return min([at_least[0], *volts]), max([at_least[1], *volts])
