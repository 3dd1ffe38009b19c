"""Lesson 2: an ion and its image."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ocpcore import System
from ocpcore.parameters import DENSITY, EPSILON, ladder
from ocpcore.theory import image_charges
from ocpcore.units import IMAGE_VOLTAGE, Floats
from ocpdash.charts.base import drawing as d
from ocpdash.charts.base import style
from ocpdash.charts.base.drawing import Drawing
from ocpdash.charts.base.figure import Axis, Figure, settings_note
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.theory import toys
from ocpdash.charts.theory.helmholtz import add_limits
from ocpdash.charts.theory.layer import state_at
from ocpdash.lessons import pictures
from ocpdash.lessons.reading import about, exactly, kept_back, read_off
from ocpdash.lessons.step import Choice, Lesson, Now, Step

_DENSITIES = np.geomspace(DENSITY.stops[0], DENSITY.stops[-1], 33)


def _hold(system: System) -> float:
    """The energy that pulls an ion free of the wall, in kT."""
    return IMAGE_VOLTAGE / system.reduced_temperature if system.temperature else math.inf


def _binds(start: System) -> str:
    return (
        f"In a glass, with ε = {start.epsilon:g}, it takes {about(_hold(start))} kT to pull an ion off the metal, "
        "and heat seldom supplies that. "
        f"In water, with ε = 80, it takes only {about(_hold(start.replace(epsilon=80)))} kT. "
        "So ions bind to a metal in a glass even with no voltage, and in water the image cannot hold them."
    )


def _medium(now: Now) -> str:
    depth = _hold(now.system)
    verdict = "the ion is held" if depth > 3 else "the ion is held only loosely" if depth > 1 else "heat wins"
    return f"At ε = {exactly(now.system.epsilon)} it takes {about(depth)} kT from the wall: {verdict}."


def _weakening(now: Now) -> str:
    system, gap = now.system, image_charges.bound_spacing(now.system)
    factor = image_charges.pair_energy(gap, images=False) / image_charges.pair_energy(gap)
    return (
        f"At Na³ = {exactly(system.density)}, bound ions are about {about(gap * system.diameter)} Å apart, "
        f"where the images cut their repulsion {about(factor)} times."
    )


def _dipoles(start: System) -> str:
    return (
        "Much more weakly. Each ion is nearly cancelled by its own image, so the pair acts as a dipole. Twice as "
        "far apart, free ions keep half their energy of repulsion (1/r), and dipoles only an eighth (1/r³)."
    )


def _crystal(now: Now) -> Drawing:
    bound = pictures.at_rest(now.system)
    gap = pictures.spacing(bound)
    measure = d.line((0.5 - gap / 2, 0), (gap / 2 - 0.5, 0), heads=2)
    caption = f"Each is a dipole with its image. They keep {pictures.apart(bound, now.system)}."
    return Drawing("The bound ions from above, to scale", [pictures.from_above(caption, bound, measure)])


def _at_zero(system: System) -> float:
    return float(state_at(system, 0)["capacitance_uF_cm2"][0])


@lru_cache(maxsize=16)
def _by_density(system: System) -> Floats:
    return np.array([_at_zero(system.replace(density=density)) for density in _DENSITIES])


def _density_chart(now: Now) -> Figure:
    system, height = now.system, _at_zero(now.system)
    heights = _by_density(system.replace(density=DENSITY.default))
    ends = min(_DENSITIES[0], system.density) / 1.1, max(_DENSITIES[-1], system.density) * 1.1
    x = Axis("Ion density Na³", "density", True, ends)
    top = 2 * height if now.veiled else 1.1 * max(heights.max(), height)
    y = Scales(system).capacitance_axis._replace(span=(0, top))
    figure = Figure("At zero voltage, against density", x, y, [settings_note("system", system.to_dict())])
    if not now.veiled:
        figure.line("Full theory", _DENSITIES, heights, style.MODEL_PENS["minimized"])
    figure.pointer("Now", [system.density], [height], style.INK)
    add_limits(figure, ends, [system], reduced=False)
    return kept_back(figure) if now.veiled else figure


def _cheap(start: System) -> str:
    dense, sparse = (read_off(start, density=density).over_helmholtz for density in (0.01, 0.0001))
    return (
        f"More: {dense:.1f} times the limit at Na³ = 0.01, and {sparse:.1f} times at 0.0001. "
        "Fewer bound ions sit farther apart and push back less, so it takes less voltage to add one. "
        "The gain is slow: it goes as one over the fourth root of the density."
    )


def _density(now: Now) -> str:
    system = now.system
    rises = _at_zero(system) > _at_zero(system.replace(density=max(0.98 * system.density, DENSITY.low)))
    return (
        f"At Na³ = {exactly(system.density)} it is {about(read_off(system).over_helmholtz)} times the limit."
        + " Here the trend has turned: the depletion layer is so thin that it stores much charge too." * rises
    )


LESSON = Lesson(
    "An ion and its image",
    "Find out what a metal does to one ion, to two, and to a whole layer.",
    (
        Step(
            setting="An ion near a metal is pulled in by its image. The medium weakens the pull; heat fights it.",
            terms=("ε", "kT"),
            question="Glass has ε = 5, and cold water 80. At 600 K, the pull would hold an ion…",
            choices=(
                Choice("in neither", "At the metal the image is only one diameter away, and pulls hard."),
                Choice("in glass, but not in water"),
                Choice("in both", "The pull goes as 1/ε, and in water one kick frees the ion."),
            ),
            task="Drag the ion to the metal, and compare its energy with kT. Then raise ε to 80.",
            controls=(replace(EPSILON, stops=ladder(2, 80)),),
            picture=lambda now: toys.ion(now.system), explain=_binds, observe=_medium, minutes=4,
        ),
        Step(
            setting="Two bound ions repel each other, but each also feels the other's image.",
            terms=("Dipole",),
            question="Compared with two free ions, two bound ones repel…",
            choices=(
                Choice("twice as strongly", "The other ion's image has the opposite sign, so it pulls."),
                Choice("about as strongly", "The other's image is hardly farther off than the other ion itself."),
                Choice("much more weakly"),
            ),
            task="Drag the second ion along the metal, with the images on and off.",
            controls=(DENSITY,), picture=lambda now: toys.pair(now.system),
            explain=_dipoles, observe=_weakening, minutes=4,
        ),
        Step(
            setting="Charging moves bound ions from one metal to the other, against that weak repulsion. "
            "It is cold here, so heat plays no part.",
            terms=("Full theory", "Depletion layer"),
            question="With fewer ions than Na³ = 0.01, the capacitance at zero voltage is…",
            choices=(
                Choice("more"),
                Choice("less", "That is so for a cloud. Here, fewer ions only push back less."),
                Choice("the same", "The gap is the same, but dipoles push less when they are farther apart."),
            ),
            task="Lower the density, and watch the spacing and the dot.",
            controls=(DENSITY,), picture=_crystal, chart=_density_chart, explain=_cheap, observe=_density,
            start=System(temperature=0),
        ),
    ),
)  # fmt: skip
