"""The drawings of ions that the steps share. Lengths are in ion diameters."""

import math

from ocpcore import System
from ocpdash.charts.base import drawing as d
from ocpdash.charts.base import style
from ocpdash.charts.base.drawing import WIDE, Drawing, Panel
from ocpdash.charts.base.figure import Json
from ocpdash.charts.theory.layer import state_at
from ocpdash.lessons.reading import about
from ocpdash.lessons.step import Now

_PLATE, _WIDEST = 30.0, 3.0  # the side of metal 1, and the most of metal 2 that is drawn, in such sides


def spacing(bound: float) -> float:
    """Between neighbours, where so many ions on each a² form a triangular lattice."""
    return math.sqrt(2 / math.sqrt(3) / max(bound, 1e-12))


def apart(bound: float, system: System) -> str:
    """As the paper counts it, n^(−1/2)."""
    return f"about {about(max(bound, 1e-12) ** -0.5 * system.diameter)} Å apart"


def at_rest(system: System) -> float:
    """The bound ions on each a², at zero voltage."""
    return float(state_at(system, 0)["bound_1"][0])


def from_above(caption: str, bound: float, *over: Json, scatter: float = 0.0, reach: float = 13.0) -> Panel:
    ions = d.pattern((-WIDE, -WIDE, WIDE, WIDE), spacing(bound), scatter=scatter)
    return Panel(caption, -reach, reach, [d.area((-WIDE, -WIDE, WIDE, WIDE), style.GREY, 0.25), ions, *over])


def dipoles(gap: float, scatter: float = 0.0) -> list[Json]:
    """From the side: the metal, a row of bound ions, and their images."""
    return [
        d.metal(-WIDE),
        d.pattern((-WIDE, 0.5, WIDE, 0.5), gap, scatter=scatter),
        d.pattern((-WIDE, -0.5, WIDE, -0.5), gap, scatter=scatter, colour=d.IMAGE, hollow=True),
    ]


def plates(now: Now) -> Drawing:
    """Both metals from above, at the present voltage."""
    state, ratio, gap = state_at(now.system, now.voltage), now.system.area_ratio, _PLATE / 6
    widths = _PLATE, _PLATE * min(ratio, _WIDEST)
    left, shapes, shares = -(sum(widths) + gap) / 2, [], []
    signs = ("+", "−") if now.voltage > 0 else ("−", "+") if now.voltage else ("", "")
    for number, width, sign in zip((1, 2), widths, signs, strict=True):
        rest, bound = state[f"bound_{number}"]
        box = left, 0.0, left + width, _PLATE
        name = f"Metal {number}" + " (a part)" * (number == 2 and ratio > _WIDEST) + f" {sign}"
        shapes += [d.area(box, style.GREY, 0.25), d.pattern(box, spacing(bound))]
        shapes.append(d.label(name, (left + width / 2, _PLATE), "above"))
        shares.append(about(round(bound / rest, 2)))
        left += width + gap
    caption = (
        f"Metal 1 has {shares[0]} times the ions that it had at 0 V, and metal 2 has {shares[1]} times."
        if now.voltage
        else f"At zero voltage they are {apart(rest, now.system)} on both."
    )
    return Drawing(
        "The bound ions from above, to scale", [Panel(caption, 0, 1.2 * _PLATE, shapes, sum(widths) + gap)]
    )
