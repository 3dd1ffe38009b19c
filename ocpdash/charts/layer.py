"""The inside of the double layer, by the theory: what the drawing and its three charts show at each voltage."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ocpcore import System, closed_forms, voltage_curve
from ocpcore.theory.landmarks import depletion_widths
from ocpcore.units import Floats
from ocpdash.charts import style
from ocpdash.charts.figure import Axis, Figure, numbers, settings_note
from ocpdash.charts.scales import Scales
from ocpdash.charts.style import Pen
from ocpdash.charts.voltage import VoltageChart, natural_span

STEPS = 160
_STORIES = (
    "Both metals hold ions (filled), each bound to its image (hollow). Drag the voltage: ions leave one metal and "
    "join the other.",
    "Ions move from the anode to the cathode. Only the weak push between dipoles resists, so much charge flows "
    "for each volt.",
    "The anode is running out of bound ions. The cheap way to store charge is nearly used up, and the capacitance "
    "falls.",
    "The anode is bare. More charge now needs a wider depletion layer, a capacitor with a wide gap: the "
    "capacitance "
    "has collapsed.",
)


@dataclass(frozen=True)
class Layer:
    system: System

    @cached_property
    def curve(self) -> pd.DataFrame:
        low, high = natural_span(self.system)
        step = (high - low) / STEPS
        volts = np.arange(np.ceil(low / step - 1e-6), np.floor(high / step + 1e-6) + 1) * step
        return voltage_curve(self.system, at=np.clip(volts, -1e6, 1e6))

    @cached_property
    def _widths(self) -> tuple[Floats, Floats]:
        return depletion_widths(self.system, self.curve)

    def scene(self, voltage: float) -> dict[str, Any]:
        volts, charge = self.curve["voltage_V"].to_numpy(), self.curve["charge_uC_cm2"].to_numpy().round(6)
        bound = self.curve[["bound_1", "bound_2"]].to_numpy().T
        rest = int(np.abs(volts).argmin())
        left = bound.min(axis=0) / bound[0, rest]
        story = np.where(np.arange(len(volts)) == rest, 0, 1 + (left < 0.4) + (left < 0.05))
        return {
            "title": "Both electrodes, to scale",
            "voltages": numbers(volts),
            "labels": [f"{volt:+.3g} V".replace("-", "−") if volt else "0 V" for volt in volts],
            "start": int(np.abs(volts - voltage).argmin()),
            "diameter": self.system.diameter,
            "electrodes": [
                {"bound": numbers(bound[i]), "width": numbers(self._widths[i]), "charge": numbers(sign * charge)}
                for i, sign in enumerate((1, -1))
            ],
            "story": story.tolist(),
            "stories": _STORIES,
        }

    def _marker(self, figure: Figure, *columns: str) -> Figure:
        y = self.curve[list(columns)].to_numpy()
        x = np.repeat(self.curve[["voltage_V"]].to_numpy(), len(columns), axis=1)
        figure.points("Now", x[0], y[0], style.INK, size=11, export=False, showlegend=False)
        figure.follow_scrubber(x, y)
        return figure

    def capacitance(self, chart: VoltageChart) -> Figure:
        return self._marker(chart.figure, "capacitance_uF_cm2")

    def bound_ions(self) -> Figure:
        return self._marker(bound_ions(self.system, self.curve), "bound_1", "bound_2")

    def ion_energy(self) -> Figure:
        """w(z) near electrode 1."""
        widths = np.maximum(self._widths[0], 0)
        figure = ion_energy(self.system, float(np.interp(0, self.curve["voltage_V"], widths)), float(widths.max()))
        heights = _heights(float(widths.max()))
        image, depletion = closed_forms.ion_energy(self.system, heights, widths[:, None])
        x, volt = (
            np.tile(heights * self.system.diameter, (len(widths), 1)),
            self.system.units.volt * self.system.valence,
        )
        for trace, energy in ((1, depletion), (2, image + depletion)):
            figure.follow_scrubber(x, energy * volt, trace)
        figure.y = figure.y._replace(span=(-0.55 * volt, max(0.3, float(depletion.max())) * 1.05 * volt))
        return figure


def bound_ions(system: System, curve: pd.DataFrame, reduced: bool = False) -> Figure:
    scales = Scales(system, reduced)
    x = curve["voltage_V"].to_numpy() * scales.volt
    axes = scales.voltage_axis._replace(span=(x[0], x[-1])), Axis("Bound ions, na²", "bound_ions_per_a2")
    figure = Figure("Bound ions against voltage", *axes, [settings_note("system", system.to_dict())])
    figure.line("n₁, electrode 1", x, curve["bound_1"], style.pen(0), curve["valid"])
    figure.line("n₂, electrode 2", x, curve["bound_2"], style.pen(1), curve["valid"])
    return figure


def _heights(widest: float) -> Floats:
    return np.geomspace(0.5, max(1.4 * widest, 4), 36)


def ion_energy(system: System, width: float, widest: float = 0.0) -> Figure:
    """Fig. 2, for a depletion layer of this width."""
    heights, volt = _heights(max(width, widest)), system.units.volt * system.valence
    image, depletion = closed_forms.ion_energy(system, heights, width)
    axes = Axis("Distance from metal 1 (Å)", "distance_A"), Axis("Energy of an ion (eV)", "energy_eV")
    figure = Figure("An ion's energy, w(z)", *axes, [settings_note("system", system.to_dict())])
    x = heights * system.diameter
    figure.line("Image", x, image * volt, Pen(style.GREEN, "9px,4px"))
    figure.line("Depletion layer", x, depletion * volt, Pen(style.ORANGE, "3px,3px"))
    figure.line("Sum", x, (image + depletion) * volt, style.MODEL_PENS["minimized"])
    return figure
