"""Charts against temperature."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ocpcore import Result, Series, System, closed_forms
from ocpcore.parameters import TEMPERATURE
from ocpcore.table import Columns
from ocpcore.theory.curves import temperature_columns
from ocpcore.theory.landmarks import capacitance_map, peak_curve
from ocpcore.theory.models import MODELS
from ocpcore.units import Floats
from ocpdash.charts.base import python_export, style
from ocpdash.charts.base.figure import Figure, numbers, settings_note
from ocpdash.charts.base.scales import OVER_HELMHOLTZ, Scales
from ocpdash.charts.base.style import Pen
from ocpdash.charts.measurements import measured
from ocpdash.charts.theory.helmholtz import add_limits
from ocpdash.charts.theory.voltage import Span, VoltageChart, natural_span, run_note

SIX_DECADES = (1.0, 1e6)
ASYMPTOTES = {"crystal": "Crystal, eq. 51", "virial": "Gas, eq. 56", "debye-huckel": "Debye–Hückel, eq. 59"}


@lru_cache(maxsize=256)
def _curve(system: System, model: str, dipole_field: bool, kelvins: Span) -> Columns:
    return temperature_columns(system, model, np.geomspace(*kelvins, 81), dipole_field)


@lru_cache(maxsize=32)
def _peaks(system: System, kelvins: Span) -> tuple[Floats, Floats]:
    temperatures = np.geomspace(*kelvins, 25)
    return temperatures, peak_curve(system, temperatures)


class TemperatureChart:
    """C(0) against T. Add curves and points, then take `figure`."""

    def __init__(
        self, system: System, reduced: bool = False, log: bool = False, kelvins: Span = SIX_DECADES,
        title: str = "At zero voltage, against temperature",
    ) -> None:  # fmt: skip
        self.system, self.kelvins, self.scales = system, kelvins, Scales(system, reduced)
        self._ends = kelvins[0] * self.scales.kelvin, kelvins[1] * self.scales.kelvin
        x, y = (
            self.scales.temperature_axis._replace(span=self._ends),
            self.scales.capacitance_axis._replace(log=log),
        )
        self._figure = Figure(title, x, y, [settings_note("system", system.to_dict())])
        self._figure.rescaled_by = self.scales.rescaled_by
        self._heights: list[float] = []
        self._compared = [system]

    def model(
        self,
        model: str,
        dipole_field: bool = False,
        system: System | None = None,
        name: str = "",
        pen: Pen | None = None,
    ) -> None:
        system = system or self.system
        scales = Scales(system, self.scales.reduced)
        # These curves do not depend on the system's own temperature, so moving that slider recomputes nothing.
        dipole_field = dipole_field and model == "minimized"
        curve = _curve(system.replace(temperature=0), model, dipole_field, self.kelvins)
        y, valid = curve["capacitance_uF_cm2"] * scales.farad, curve["valid"]
        if model == "calibrated" and valid.any():  # colder than its range, its fade would look like a peak
            y = np.where(np.arange(len(y)) < valid.argmax(), np.nan, y)
        name = name or MODELS[model].title
        x, recipe = (
            curve["temperature_K"] * scales.kelvin,
            python_export.temperature(scales, model, dipole_field),
        )
        self._figure.line(name, x, y, pen or style.model_pen(model), valid, recipe=recipe)
        self._compared.append(system)
        self._figure.notes += filter(None, [MODELS[model].origin])
        if system != self.system:
            self._figure.notes.append(settings_note(name.replace(",", ";"), system.to_dict()))
        shown = y[valid] if valid.any() else y[np.isfinite(y)]
        if len(shown):
            self._heights += [shown.min(), shown.max()]

    def peak(self) -> None:
        kelvins, peaks = _peaks(self.system.replace(temperature=0), self.kelvins)
        y = peaks * self.scales.helmholtz
        self._figure.line(
            "Largest C at any voltage", kelvins * self.scales.kelvin, y, Pen(style.INK, "3px,3px", 1.5)
        )
        self._heights += y[np.isfinite(y)].tolist()

    def regimes(self) -> None:
        """The three asymptotes, with T1 and T2."""
        for model, name in ASYMPTOTES.items():
            self.model(model, name=name)
        self.crossovers()

    def crossovers(self) -> None:
        for name, heat in zip(("T₁", "T₂"), closed_forms.crossover_temperatures(self.system), strict=True):
            self._figure.mark(heat * self.system.units.kelvin * self.scales.kelvin, name)

    def here(self) -> None:
        """A line at the system's own temperature."""
        if self.kelvins[0] <= self.system.temperature <= self.kelvins[1]:
            kelvin = self.system.temperature
            self._figure.mark(kelvin * self.scales.kelvin, f"{kelvin:g} K", row=int(bool(self._figure.marks)))

    def series(self, loaded: Sequence[Series]) -> None:
        """Series over temperature. One at another bias says so in its name."""
        for index, one in enumerate(loaded):
            y = measured.draw(self._figure, one, index, self.scales.kelvin, self.scales.farad, ink=True)
            self._heights += y[y > 0].tolist()

    def simulations(self, results: Sequence[Result], name: str = "Monte Carlo", symbol: str = "circle") -> None:
        rows = []
        for result in results:
            if zero := result.zero_voltage:
                scales = Scales(result.system, self.scales.reduced)
                heights = zero["capacitance_over_helmholtz"] * scales.helmholtz, zero["error"] * scales.helmholtz
                rows.append((scales.system.temperature * scales.kelvin, *heights))
                self._figure.notes.append(run_note(name, result))
                self._compared.append(result.system)
        if rows:
            x, y, error = np.array(rows).T
            self._figure.points(name, x, y, style.SIMULATION, symbol, error, 8)
            self._heights += y[error < 0.15 * y].tolist()

    @property
    def figure(self) -> Figure:
        figure = self._figure.copy()
        heights = self._heights + add_limits(figure, self._ends, self._compared, self.scales.reduced)
        low, high = min(heights), max(heights)
        figure.y = figure.y._replace(span=(low / 1.25, high * 1.4) if figure.y.log else (0, high * 1.08))
        return figure


def family(
    system: System, kelvins: Sequence[float], reduced: bool = False, series: Sequence[Series] = (),
    span: Span | None = None, title: str = "Curves by temperature",
) -> VoltageChart:  # fmt: skip
    span = span or natural_span(system.replace(temperature=float(np.median(kelvins))), series)
    chart = VoltageChart(system, span, reduced, title=title)
    for index, kelvin in enumerate(kelvins):
        chart.model(
            "minimized", system=system.replace(temperature=kelvin), name=f"{kelvin:g} K", pen=style.pen(index)
        )
    chart.series(series)
    return chart


@lru_cache(maxsize=32)
def heat_map(system: System, reduced: bool) -> Figure:
    """C/C_H over V and T, with the contour C = C_H."""
    scales = Scales(system, reduced)
    second = closed_forms.crossover_temperatures(system)[1] * system.units.kelvin
    second = min(second, TEMPERATURE.high / 4)
    kelvins = np.geomspace(second / 3000, second * 3, 56)
    volts = np.linspace(*natural_span(system.replace(temperature=second / 30)), 161)
    ratio = capacitance_map(system, volts, kelvins)
    x, y = volts * scales.volt, kelvins * scales.kelvin
    figure = Figure(
        "The paper's theory, over voltage and temperature",
        scales.voltage_axis._replace(span=(x[0], x[-1])),
        scales.temperature_axis._replace(span=(y[0], y[-1])), [settings_note("system", system.to_dict())],
        OVER_HELMHOLTZ,
    )  # fmt: skip
    # The colours are linear in C/C_H, with the pale middle at 1.
    top = float(np.clip(np.quantile(ratio, 0.99), 2, 12))
    colours = [[0, "#2166ac"], [1 / top, "#f2f0eb"], [(1 + top) / 2 / top, "#f19a4b"], [1, "#8c2d04"]]
    figure.add(
        "Full theory", x, y, type="heatmap", z=numbers(ratio), zmin=0, zmax=top, colorscale=colours, zsmooth="best",
        colorbar={"title": {"text": OVER_HELMHOLTZ.title}, "thickness": 12, "outlinewidth": 0},
        hovertemplate="%{x}, %{y}: %{z:.3~g}<extra></extra>", recipe=python_export.heat_map(scales),
    )  # fmt: skip
    figure.contour("C = Helmholtz limit", x, y, ratio, 1, Pen("#6b6b6b"))
    return figure
