"""Inside the layer: the drawing and its three charts, at one voltage."""

from ocpcore import parameters as p
from ocpdash.charts.theory.layer import Layer, widened
from ocpdash.charts.theory.voltage import Span, natural_span
from ocpdash.views import fields as f
from ocpdash.views.view import Given, View


def span(given: Given) -> Span:
    return widened(natural_span(given.system, given.series), given["voltage"])


def layer(given: Given) -> Layer:
    return Layer(given.system, given["voltage"], given.span)


VIEW = View(
    "layer",
    (*p.SYSTEM_PARAMETERS, f.VOLTAGE),
    {
        "scene": lambda given: layer(given).scene(),
        "energy": lambda given: layer(given).ion_energy(),
        "voltage": lambda given: layer(given).capacitance(given.series),
        "bound": lambda given: layer(given).bound_ions(),
    },
    span,
)
