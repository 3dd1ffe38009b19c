"""The published statements about the glass, on a C–V chart. They are never points.

Their labels have a strip above the curves. While the glass is far above the curves, the strip also has its own
stretch of the capacitance axis, so that the curves keep the rest.
"""

import math

from ocpcore.measurements.glass import GUIDES, LARGEST_MEASURED
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Figure, Json
from ocpdash.charts.base.scales import Scales

_STRIP, _ROW = 54, 15  # pixels
_LINE = {"color": style.PURPLE, "width": 1.5}


def add_guides(figure: Figure, scales: Scales, highest: float) -> list[float]:
    """`highest` is the top of all else on the chart. Returns the levels that its own axis must take in."""
    levels = sorted(level * scales.farad for guide in GUIDES for level in guide.capacitance)
    apart = 1.4 * highest < levels[0]
    figure.strip = _STRIP
    if apart:
        marked = [LARGEST_MEASURED * share * scales.farad for share in (0.5, 1)]
        ticks = {"tickvals": marked, "ticktext": [f"{level:.3g}" for level in marked], "showgrid": False}
        axis = figure.y._replace(title="", log=True, span=None).layout() | ticks
        ends = [math.log10(levels[0]), math.log10(levels[-1])]
        figure.layout = figure.layout | {"yaxis2": axis | {"range": ends, "fixedrange": True, "anchor": "x"}}
        # Plotly draws no axis without a trace.
        figure.add("Glass", [0], [math.nan], False, "data", yaxis="y2", showlegend=False, hoverinfo="skip")
    for row, guide in enumerate(GUIDES):
        figure.notes.append(f"Quoted guide: {guide.label}. Source: {guide.source}".replace(",", ";"))
        place: Json = {"xref": "paper", "x": 0, "xshift": 4}
        if guide.voltage:
            x = guide.voltage * scales.volt
            shape = {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": _LINE | {"dash": "4px,4px"}}
            # Under the other labels, so it may lean whichever way has the room.
            low, high = figure.x.span or (-x, x)
            place = {"x": x, "xanchor": "right" if x > (low + 2 * high) / 3 else "center"}
        else:
            low, high = (guide.capacitance[end] * scales.farad for end in (0, -1))
            shape = {"xref": "paper", "x0": 0, "x1": 1, "yref": "y2" if apart else "y", "y0": low, "y1": high}
            band = {"type": "rect", "fillcolor": "rgba(204,121,167,0.14)", "line": {"width": 0}}
            shape |= band if low < high else {"line": _LINE}
        figure.shapes.append({"type": "line", "layer": "below"} | shape)
        top = {"yref": "paper", "y": 1, "yanchor": "top", "yshift": -5 - row * _ROW, "borderpad": 0}
        figure.label(f"{guide.label} ({guide.cited})", **place, **top)
    return [] if apart else levels
