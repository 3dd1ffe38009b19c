"""Your data: the model at the sliders' values, which is what a slider leaves of a fit."""

from dataclasses import replace

from ocpcore import System
from ocpcore import parameters as p
from ocpcore.theory import calibrated
from ocpcore.theory.models import MODEL
from ocpdash.charts.figure import Figure
from ocpdash.charts.voltage import VoltageChart
from ocpdash.views.view import Given, View

# Until a model is chosen, the page offers the best for the sliders.
CHOSEN = replace(MODEL, options=("auto", *MODEL.options))


def best_model(system: System) -> str:
    return "calibrated" if calibrated.covers(system) else MODEL.default


def _unfitted(given: Given) -> Figure:
    chart = VoltageChart(given.system, given.span)
    chart.model(best_model(given.system) if given["model"] == "auto" else given["model"])
    chart.helmholtz()
    return chart.figure


VIEW = View("data", (*p.SYSTEM_PARAMETERS, CHOSEN), {"fit": _unfitted})
