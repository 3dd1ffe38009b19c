"""A drawing as plain data for `drawing.js`. Lengths are in any one unit, from the centre, with y up."""

from collections.abc import Sequence
from dataclasses import dataclass

from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Json

ION, IMAGE = style.VERMILION, "#3b92d1"
Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top
WIDE = 1e6  # beyond either edge


@dataclass(frozen=True)
class Panel:
    """It shows the heights `bottom` to `top`, and as much width as there is room for, but `width` at least."""

    caption: str
    bottom: float
    top: float
    shapes: Sequence[Json]
    width: float = 0.0


@dataclass(frozen=True)
class Drawing:
    title: str
    panels: Sequence[Panel]

    def sketch(self) -> Json:
        return {"title": self.title, "panels": [vars(panel) for panel in self.panels]}


def area(box: Box, colour: str, opacity: float) -> Json:
    return {"kind": "area", "box": box, "colour": colour, "opacity": opacity}


def metal(bottom: float, top: float = 0.0, left: float = -WIDE, right: float = WIDE) -> Json:
    return area((left, bottom, right, top), style.GREY, 0.4)


def discs(centres: Sequence[Point], radius: float, colour: str = ION, hollow: bool = False) -> Json:
    return {"kind": "discs", "points": centres, "radius": radius, "colour": colour, "hollow": hollow}


def pattern(
    box: Box, spacing: float, radius: float = 0.5, scatter: float = 0.0, colour: str = ION, hollow: bool = False
) -> Json:
    """Discs on a triangular lattice, each moved at random by about `scatter`. A box of no height holds one row.

    The two nearest to the box's centre lie level with it, half a spacing to either side.
    """
    look = {"radius": radius, "colour": colour, "hollow": hollow}
    return {"kind": "pattern", "box": box, "spacing": spacing, "scatter": scatter, **look}


def line(start: Point, end: Point, heads: int = 0, dashed: bool = False, colour: str = style.INK) -> Json:
    """One head points to its end, and a second to its start."""
    return {"kind": "line", "points": [start, end], "heads": heads, "dashed": dashed, "colour": colour}


def label(words: str, at: Point, side: str = "centre") -> Json:
    """`side` is where it stands from its point: above, below or centre."""
    return {"kind": "label", "words": words, "points": [at], "side": side}
