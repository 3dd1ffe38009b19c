"""The Helmholtz limit on a chart. Systems of different ε, a or areas each have their own."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from ocpcore import System
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.base.scales import HELMHOLTZ_PARAMETERS, Scales
from ocpdash.charts.base.style import MODEL_PENS, Pen

PEN = MODEL_PENS["helmholtz"]
Thing = TypeVar("Thing")


def by_level(things: Iterable[Thing], level_of: Callable[[Thing], float], figures: int) -> dict[float, Thing]:
    """The first of the things at each level. Levels that agree to so many figures are one."""
    first: dict[str, Thing] = {}
    for thing in things:
        first.setdefault(f"{level_of(thing):.{figures}g}", thing)
    return {level_of(thing): thing for thing in first.values()}


def add_limit(
    figure: Figure, ends: Sequence[float], level: float, remark: str = "", pen: Pen = PEN, role: str = "curve"
) -> None:
    figure.line(f"Helmholtz limit{remark}", ends, [level, level], pen, legendrank=1100, role=role)


def add_limits(figure: Figure, ends: tuple[float, float], systems: Sequence[System], reduced: bool) -> list[float]:
    """A line for each level that these systems have, named by what sets it apart. Returns the levels."""
    levels = by_level(systems, lambda system: Scales(system, reduced).helmholtz, 9)
    differing = [
        item for item in HELMHOLTZ_PARAMETERS if len({vars(one)[item.name] for one in levels.values()}) > 1
    ]
    others, figure.traces = figure.traces, []
    for level, system in levels.items():
        add_limit(figure, ends, level, "".join(f", {item.stated(vars(system)[item.name])}" for item in differing))
    figure.traces += others  # which lie over the limits
    return list(levels)
