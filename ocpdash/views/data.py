"""Your data: the model at the sliders' values, which is what a slider leaves of a fit."""

from dataclasses import replace
from functools import partial

from ocpcore import System
from ocpcore import parameters as p
from ocpcore.theory import calibrated
from ocpcore.theory.models import MODEL
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.measurements import fits
from ocpdash.views.view import Given, View

# Until a model is chosen, the page offers the best for the sliders.
CHOSEN = replace(MODEL, options=("auto", *MODEL.options))


def best_model(system: System) -> str:
    return "calibrated" if calibrated.covers(system) else MODEL.default


def _unfitted(over_temperature: bool, given: Given) -> Figure:
    model = best_model(given.system) if given["model"] == "auto" else given["model"]
    return fits.overlay(given.system, model, [], None, over_temperature, given.held)


VIEW = View(
    "data",
    (*p.SYSTEM_PARAMETERS, CHOSEN),
    {"fit": partial(_unfitted, False), "fit_temperature": partial(_unfitted, True)},
)
