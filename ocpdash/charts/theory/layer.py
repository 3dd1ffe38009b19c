"""The inside of the double layer, by the theory: what the drawing and its three charts show at one voltage."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ocpcore import Series, System, closed_forms
from ocpcore.table import Columns
from ocpcore.theory.curves import voltage_columns
from ocpcore.theory.landmarks import depletion_widths
from ocpcore.units import Floats
from ocpdash.charts.base import python_export, style
from ocpdash.charts.base.figure import Axis, Figure, Json, settings_note
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.base.style import Pen
from ocpdash.charts.theory.voltage import Span, VoltageChart, curve_over, natural_span

_STORIES = (
    "Both metals hold ions (filled), each bound to its image (hollow). Drag the voltage: ions leave one metal and "
    "join the other.",
    "Ions move from the anode to the cathode. Only the weak push between dipoles resists, so much charge flows "
    "for each volt.",
    "The anode is running out of bound ions. The cheap way to store charge is nearly used up, and the capacitance "
    "falls.",
    "The anode is bare. More charge now needs a wider depletion layer, a capacitor with a wide gap: "
    "the capacitance has collapsed.",
)
_FILLED = "The cathode's own charge now balances all its bound ions, so no depletion layer is left there."


@dataclass(frozen=True)
class Scene:
    """Lengths are in ion diameters, and `deepest` sets the scale."""

    diameter: float
    deepest: float
    electrodes: list[dict[str, Any]]
    story: str

    def sketch(self) -> Json:
        return asdict(self)


@dataclass(frozen=True)
class Layer:
    system: System
    voltage: float = 0.0
    span: Span | None = None

    @property
    def _span(self) -> Span:
        return self.span or natural_span(self.system)

    @cached_property
    def _curve(self) -> Columns:
        return curve_over(self.system, "minimized", False, self._span)

    @cached_property
    def _now(self) -> Columns:
        return state_at(self.system, self.voltage)

    def _widest(self, electrodes: slice = slice(None)) -> float:
        """Of the depletion layers, over the whole span."""
        both = (depletion_widths(self.system, table)[electrodes] for table in (self._curve, self._now))
        return float(max(np.nanmax(widths) for widths in both))

    def scene(self) -> Scene:
        rest, bound = self._now["bound_1"][0], [self._now[column][1] for column in ("bound_1", "bound_2")]
        widths = [max(float(width[1]), 0) for width in depletion_widths(self.system, self._now)]
        names = (
            ["anode (+)", "cathode (−)"][:: 1 if self.voltage > 0 else -1] if self.voltage else ["uncharged"] * 2
        )
        left = float(min(bound) / rest)
        story = _STORIES[1 + (left < 0.4) + (left < 0.05) if self.voltage else 0]
        return Scene(
            self.system.diameter,
            max(self._widest(), 1),
            [{"bound": float(bound[i]), "width": widths[i], "name": f"Metal {i + 1}, {names[i]}"} for i in (0, 1)],
            _FILLED if story == _STORIES[1] and not min(widths) else story,
        )

    def _pointed(self, figure: Figure, *columns: str) -> Figure:
        figure.widens = True
        y = [self._now[column][1] for column in columns]
        figure.pointer("Now", [self.voltage] * len(y), y, style.INK, showlegend=False)
        return figure

    def capacitance(self, series: Sequence[Series] = ()) -> Figure:
        chart = VoltageChart(self.system, widened(self._span, self.voltage))
        chart.model("minimized")
        chart.series(series)
        return self._pointed(chart.figure, "capacitance_uF_cm2")

    def bound_ions(self) -> Figure:
        curve = curve_over(self.system, "minimized", False, widened(self._span, self.voltage))
        figure, most = bound_ions(self.system, curve), np.nanmax([curve["bound_1"], curve["bound_2"]])
        figure.y = figure.y._replace(span=(-0.05 * most, 1.1 * most))
        return self._pointed(figure, "bound_1", "bound_2")

    def ion_energy(self) -> Figure:
        """w(z) near electrode 1, on axes that serve every voltage."""
        widest, unit = max(self._widest(slice(1)), 0), self.system.units.electronvolt
        figure = ion_energy(self.system, max(float(depletion_widths(self.system, self._now)[0][1]), 0), widest)
        top = float(closed_forms.ion_energy(self.system, _heights(widest), widest)[1].max())
        figure.y = figure.y._replace(span=(-0.55 * unit, max(0.3, top) * 1.05 * unit))
        return figure


def widened(span: Span, voltage: float) -> Span:
    """Doubled on this voltage's side until it takes it in, so that a drag seldom moves the axis."""
    low, high = (end * 2 ** math.ceil(math.log2(max(voltage / end, 1))) if end else 0.0 for end in span)
    return min(low, voltage), max(high, voltage)


@lru_cache(maxsize=16)
def state_at(system: System, voltage: float) -> Columns:
    """By the full theory: at rest, and at this voltage."""
    return voltage_columns(system, "minimized", [0.0, voltage])


def bound_ions(system: System, curve: Columns, reduced: bool = False) -> Figure:
    scales = Scales(system, reduced)
    x = curve["voltage_V"] * scales.volt
    axes = scales.voltage_axis._replace(span=(x[0], x[-1])), Axis("Bound ions, na²", "bound_ions_per_a2")
    figure = Figure("Bound ions against voltage", *axes, [settings_note("system", system.to_dict())])
    for index, (column, name) in enumerate({"bound_1": "n₁, electrode 1", "bound_2": "n₂, electrode 2"}.items()):
        recipe = python_export.voltage(scales, "minimized", column=column)
        figure.line(name, x, curve[column], style.pen(index), curve["valid"], recipe=recipe)
    return figure


def _heights(widest: float) -> Floats:
    return np.geomspace(0.5, max(1.4 * widest, 4), 36)


def ion_energy(system: System, width: float, widest: float = 0.0) -> Figure:
    """Fig. 2, for a depletion layer of this width."""
    heights, unit = _heights(max(width, widest)), system.units.electronvolt
    image, depletion = closed_forms.ion_energy(system, heights, width)
    axes = Axis("Distance from metal 1 (Å)", "distance_A"), Axis("Energy of an ion (eV)", "energy_eV")
    figure = Figure("An ion's energy, w(z)", *axes, [settings_note("system", system.to_dict())])
    x = heights * system.diameter
    figure.line("Image", x, image * unit, Pen(style.GREEN, "9px,4px"))
    figure.line("Depletion layer", x, depletion * unit, Pen(style.ORANGE, "3px,3px"))
    figure.line("Sum", x, (image + depletion) * unit, style.MODEL_PENS["minimized"])
    return figure
