"""Lesson 4: what heat does."""

import math

import numpy as np

from ocpcore import System, closed_forms, temperature_curve, voltage_curve
from ocpcore.parameters import DENSITY, TEMPERATURE
from ocpdash.charts.figure import Figure
from ocpdash.charts.temperature import TemperatureChart
from ocpdash.lessons.step import Lesson, Now, Step, collapse, curves, read_off


def _rounded(now: Now) -> str:
    cold, warm = (read_off(now.system, temperature=kelvin).over_helmholtz for kelvin in (0, 600))
    return (
        f"Lower and wider. C(0) falls from {cold:.1f} times the limit at 0 K to {warm:.1f} at 600 K, and the "
        "collapse, "
        f"{collapse(now.system, temperature=0)} in the cold, is then {collapse(now.system, temperature=600)}. "
        "Moving ions to one side now costs "
        "entropy as well, and the last few cling to the anode because each has so much room there."
    )


def _regimes_chart(now: Now) -> Figure:
    chart = TemperatureChart(now.system, log=True)
    chart.model("minimized")
    chart.regimes()
    return chart.figure


def _crossing(now: Now) -> str:
    curve = temperature_curve(now.system)
    crossing = np.interp(-1, -curve["capacitance_over_helmholtz"], curve["temperature_K"])
    unbinding = closed_forms.crossover_temperatures(now.system)[1] * now.system.units.kelvin
    return (
        f"Well before. At Na³ = {now.system.density:g}, C(0) sinks below the limit at about "
        f"{float(f'{crossing:.2g}'):,.0f} K, while ions leave the metal "
        f"only around T₂ = {unbinding:,.0f} K. Bound ions that move like a gas resist being crowded, even when "
        "they hardly repel."
    )


def _peak(now: Now) -> str:
    volts = np.linspace(-0.3, 0.2, 2001)  # those of the chart
    cold, cool = (
        voltage_curve(now.system.replace(temperature=kelvin), at=volts)["capacitance_over_helmholtz"].max()
        for kelvin in (1, 100)
    )
    return (
        f"It grows without bound, but slowly: {cool:.1f} times the limit at 100 K and {cold:.0f} times at 1 K. The "
        "last dipoles are so far apart that only heat resists their leaving. In the cold, the peak goes as one "
        "over the cube root of T (eq. 65)."
    )


LESSON = Lesson(
    "What heat does",
    "Follow the capacitance from a frozen crystal of dipoles to a diffuse cloud.",
    (
        Step(
            "At zero temperature the curve has two horns and two cliffs.",
            "As the temperature rises, the curve becomes…",
            ("higher and narrower", "lower and wider", "no different"),
            "Warm it from 0 to 600 K.",
            (TEMPERATURE,), curves("minimized", span=(-0.7, 0.7), top=165), _rounded, System(temperature=0),
        ),
        Step(
            "Around T₁ the crystal of dipoles gives way to a gas. Around T₂ the ions leave the metal altogether.",
            "C(0) falls below the Helmholtz limit…", ("well before T₂", "at T₂", "never"),
            "Find where the blue curve crosses the dotted line, at several densities.",
            (DENSITY,), _regimes_chart, _crossing,
        ),
        Step(
            "With one interface alone, no second electrode in series holds the capacitance down.",
            "As the temperature falls to zero, its peak…", ("levels off", "grows without bound", "disappears"),
            "Cool it from 100 K to 1 K.",
            (TEMPERATURE,), curves("minimized", span=(-0.3, 0.2), reduced=True, top=22), _peak,
            System(temperature=100, area_ratio=math.inf),
        ),
    ),
)  # fmt: skip
