"""The C–V chart, with everything that can be laid on it."""

import copy
import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from ocpcore import Result, Series, System, voltage_curve
from ocpcore.measurements.glass import GUIDES
from ocpcore.theory.curves import voltage_grid, voltage_range
from ocpcore.theory.models import MODELS, find_model
from ocpdash.charts import style
from ocpdash.charts.figure import Figure, settings_note
from ocpdash.charts.scales import Scales
from ocpdash.charts.style import MODEL_PENS, Pen

Span = tuple[float, float]
MOST_POINTS_DRAWN = 2000
_GLASS_VOLTS = 1.25


def natural_span(system: System, series: Sequence[Series] = (), guides: bool = False) -> Span:
    """In volts: the collapse on both sides, and whatever else is shown."""
    ends = [end * system.units.volt for end in voltage_range(system)]
    ends += [float(end) for one in series for end in np.clip(one.voltage_V[[0, -1]] * 1.05, -1e5, 1e5)]
    ends += [_GLASS_VOLTS, -_GLASS_VOLTS * (system.area_ratio == 1)] * guides
    return min(ends), max(ends)


@lru_cache(maxsize=256)
def curve_over(system: System, model: str, dipole_field: bool, span: Span) -> pd.DataFrame:
    volt = system.units.volt
    grid = voltage_grid(system, find_model(model, dipole_field), (span[0] / volt, span[1] / volt))
    return voltage_curve(system, model, at=np.clip(grid * volt, -1e6, 1e6), dipole_field=dipole_field)


def drawable(system: System, model: str) -> bool:
    return system.temperature > 0 or not MODELS[model].needs_heat


class VoltageChart:
    """Add curves and points, then take `figure`. The capacitance axis is fitted to all of them."""

    def __init__(
        self, system: System, span: Span | None = None, reduced: bool = False, log: bool = False,
        title: str = "Capacitance against voltage",
    ) -> None:  # fmt: skip
        self.system, self.span, self.scales = system, span or natural_span(system), Scales(system, reduced)
        self._ends = self.span[0] * self.scales.volt, self.span[1] * self.scales.volt
        x, y = self.scales.voltage_axis._replace(span=self._ends), self.scales.capacitance_axis._replace(log=log)
        self._figure = Figure(title, x, y, [settings_note("system", system.to_dict())])
        self._heights: list[float] = []

    def copy(self) -> "VoltageChart":
        twin = copy.copy(self)
        twin._figure, twin._heights = self._figure.copy(), [*self._heights]
        return twin

    def helmholtz(self) -> None:
        level = self.scales.helmholtz
        self._figure.line("Helmholtz limit", self._ends, [level, level], MODEL_PENS["helmholtz"], legendrank=1100)
        self._heights.append(level)

    def model(
        self, model: str, dipole_field: bool = False, system: System | None = None, name: str = "",
        pen: Pen | None = None, offset: float = 0.0,
    ) -> None:  # fmt: skip
        """A model's curve, for the chart's own system or another. U_dE applies where the model has it."""
        system, dipole_field = system or self.system, dipole_field and model == "minimized"
        if not drawable(system, model):
            return
        scales = Scales(system, self.scales.reduced)
        curve = curve_over(
            system,
            model,
            dipole_field,
            (self._ends[0] / scales.volt - offset, self._ends[1] / scales.volt - offset),
        )
        x, y = (
            (curve["voltage_V"].to_numpy() + offset) * scales.volt,
            curve["capacitance_uF_cm2"].to_numpy() * scales.farad,
        )
        name = name or MODELS[model].title + " with dipole field" * dipole_field
        self._figure.line(
            name, x, y, pen or style.model_pen(model), curve["valid"].to_numpy(), curve["branch"].to_numpy()
        )
        self._figure.notes += filter(None, [MODELS[model].origin])
        if system != self.system:
            self._figure.notes.append(settings_note(name.replace(",", ";"), system.to_dict()))
        # A peak that diverges, or a tail that vanishes, must not flatten the rest.
        known = np.isfinite(y)
        zero = float(np.interp(offset, x[known], y[known]))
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
        self._figure.points(name, x * scales.volt, y * scales.farad, colour, symbol, error * scales.farad, 6)
        self._figure.notes += [
            run_note(name, result),
            f"smoothing: {result.details['smoothing']}".replace(",", ";"),
        ]
        firm = y[(error < 0.15 * y) & (x * scales.volt >= self._ends[0]) & (x * scales.volt <= self._ends[1])]
        if len(firm):
            self._heights += [firm.min() * scales.farad, firm.max() * scales.farad]

    def series(self, loaded: Sequence[Series]) -> None:
        for index, one in enumerate(loaded):
            every = math.ceil(len(one.voltage_V) / MOST_POINTS_DRAWN)
            x, y = one.voltage_V[::every] * self.scales.volt, one.capacitance_uF_cm2[::every] * self.scales.farad
            name = one.name if every == 1 else f"{one.name} (one point in {every})"
            self._figure.points(name, x, y, style.INK, style.symbol(index, hollow=True))
            self._heights += [y.min(), y.max()]

    def guides(self) -> None:
        """The published statements about the glass, each with its source. They are never points."""
        figure, farad = self._figure, self.scales.farad
        levels = [level * farad for guide in GUIDES for level in guide.capacitance]
        line, across = {"color": style.PURPLE, "width": 1.5}, {"xref": "paper", "x0": 0, "x1": 1, "layer": "below"}
        for guide in GUIDES:
            heights, words = [level * farad for level in guide.capacitance], f"{guide.label} ({guide.cited})"
            figure.notes.append(f"Quoted guide: {guide.label}. Source: {guide.source}".replace(",", ";"))
            if guide.voltage:
                x = guide.voltage * self.scales.volt
                shape = {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": line | {"dash": "4px,4px"}}
                figure.label(words, x=x, xanchor="right", y=figure.y.place(min(levels)), yanchor="top")
            else:
                band = len(heights) > 1
                shape = across | {"y0": heights[0], "y1": heights[-1], "line": line}
                shape |= (
                    {"type": "rect", "fillcolor": "rgba(204,121,167,0.14)", "line": {"width": 0}} if band else {}
                )
                figure.label(
                    words, xref="paper", x=0, y=figure.y.place(heights[0]), yanchor="bottom" if band else "top"
                )
            figure.shapes.append({"type": "line"} | shape)
        self._heights += levels

    @property
    def figure(self) -> Figure:
        y, heights = self._figure.y, [h for h in self._heights if h > 0] or [self.scales.helmholtz]
        span = (
            (min(heights) / 1.25, max(heights) * 1.2) if y.log else (min([0, *self._heights]), max(heights) * 1.08)
        )
        self._figure.y = y._replace(span=span)
        return self._figure


def run_note(name: str, result: Result) -> str:
    return settings_note(name.replace(",", ";"), result.parameters | {"seed": result.seed, "moves": result.moves})


def simulated_span(results: Sequence[Result], at_least: Span) -> Span:
    """A span that takes in all simulated points."""
    volts = [1.04 * point["voltage_V"] for result in results for point in result.curve]
    return min([at_least[0], *volts]), max([at_least[1], *volts])
