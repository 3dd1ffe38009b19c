"""The Helmholtz limit on a chart. Systems of different ε, a or areas each have their own."""

from collections.abc import Sequence

from ocpcore import System
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.base.style import MODEL_PENS

_SYMBOLS = {"epsilon": "ε = {:g}", "diameter": "a = {:g} Å", "area_ratio": "S₂/S₁ = {:g}"}


def add_limits(figure: Figure, ends: tuple[float, float], systems: Sequence[System], reduced: bool) -> list[float]:
    """A line for each level that these systems have, named by what sets it apart. Returns the levels."""
    levels: dict[float, System] = {}
    for system in systems:
        levels.setdefault(float(f"{Scales(system, reduced).helmholtz:.9g}"), system)
    differing = [name for name in _SYMBOLS if len({getattr(system, name) for system in levels.values()}) > 1]
    others, figure.traces = figure.traces, []
    for level, system in levels.items():
        apart = [_SYMBOLS[name].format(getattr(system, name)).replace("inf", "∞") for name in differing]
        name = ", ".join(["Helmholtz limit", *apart])
        figure.line(name, ends, [level, level], MODEL_PENS["helmholtz"], legendrank=1100)
    figure.traces += others  # which lie over the limits
    return list(levels)
