"""Colours, after Okabe and Ito's colour-blind-safe palette, and dashes. A model looks the same on every page."""

from typing import NamedTuple

# The browser puts in the theme's colours for these two words.
INK, PAPER = "ink", "paper"
BLUE, SKY, GREEN, ORANGE, VERMILION, PURPLE = "#1a7fc1", "#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7"
OLIVE, BROWN, VIOLET, GREY = "#999933", "#a6763d", "#8d5fd3", "#8592a0"
GRID = "rgba(133,146,160,0.22)"


class Pen(NamedTuple):
    colour: str
    dash: str = "solid"
    width: float = 2.0


MODEL_PENS = {
    "minimized": Pen(BLUE, "solid", 2.8),
    "calibrated": Pen(INK, "14px,3px", 2.4),
    "zero-temperature": Pen(GREEN, "9px,4px"),
    "crystal": Pen(SKY, "12px,4px,2px,4px"),
    "virial": Pen(PURPLE, "5px,3px"),
    "debye-huckel": Pen(OLIVE, "16px,5px"),
    "helmholtz": Pen(GREY, "2px,4px"),
    "gouy-chapman-stern": Pen(ORANGE, "11px,4px,2px,4px", 2.2),
    "lattice-gas": Pen(VIOLET, "6px,2px", 2.6),
}
SIMULATION = VERMILION
_COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, OLIVE, BROWN)
_DASHES = ("solid", "9px,4px", "3px,3px", "12px,4px,2px,4px", "16px,5px", "7px,3px,2px,3px")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "hexagon", "star", "cross")


def pen(index: int) -> Pen:
    """For the members of a family of curves."""
    return Pen(_COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)])


def model_pen(model: str) -> Pen:
    return MODEL_PENS.get(model, Pen(INK, "5px,3px"))


def pinned(index: int) -> Pen:
    return Pen(INK, _DASHES[index % len(_DASHES)], 1.3)


def symbol(index: int, hollow: bool = False) -> str:
    return _SYMBOLS[index % len(_SYMBOLS)] + "-open" * hollow
