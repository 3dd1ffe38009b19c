"""Measured series under their fits."""

import math
from collections.abc import Sequence

from ocpcore import Fit, Series, System
from ocpcore.theory.models import MODELS
from ocpdash.charts import style
from ocpdash.charts.figure import Axis, Figure, settings_note
from ocpdash.charts.scales import Scales
from ocpdash.charts.voltage import MOST_POINTS_DRAWN, VoltageChart, natural_span


def overlay(system: System, model: str, series: Sequence[Series], fits: Sequence[Fit]) -> Figure:
    """The fits or, before any, the model at the sliders' values."""
    chart = VoltageChart(fits[0].system if fits else system, natural_span(system, series))
    for fit in fits:
        chart.model(fit.model, system=fit.system, name=f"Fit: {MODELS[fit.model].title}", offset=fit.voltage_offset)
    if not fits:
        chart.model(model, name=f"{MODELS[model].title}, at the sliders' values")
    chart.helmholtz()
    chart.series(series)
    return chart.figure


def residuals(series: Sequence[Series], fits: Sequence[Fit]) -> Figure:
    axes = Scales(fits[0].system).voltage_axis, Axis("Measured − fitted (µF/cm²)", "residual_uF_cm2")
    notes = [
        settings_note(fit.model, fit.system.to_dict() | {"voltage_offset": fit.voltage_offset}) for fit in fits
    ]
    figure = Figure("Residuals", *axes, notes)
    for rank, fit in enumerate(fits):
        for index, (one, misses) in enumerate(zip(series, fit.residuals, strict=True)):
            every = math.ceil(len(misses) / MOST_POINTS_DRAWN)
            name = MODELS[fit.model].title + (f": {one.name}" if len(series) > 1 else "")
            figure.points(
                name,
                one.voltage_V[::every],
                misses[::every],
                style.model_pen(fit.model).colour,
                style.symbol(index, bool(rank)),
                size=6,
            )
    figure.shapes.append(
        {
            "type": "line",
            "xref": "paper",
            "x0": 0,
            "x1": 1,
            "y0": 0,
            "y1": 0,
            "line": {"color": style.GREY, "width": 1},
        }
    )
    return figure
