"""Lesson 1: the Helmholtz limit."""

import math
from dataclasses import replace

import numpy as np

from ocpcore import System
from ocpcore.parameters import DENSITY, DIAMETER
from ocpcore.theory import image_charges
from ocpdash.charts.base import drawing as d
from ocpdash.charts.base.drawing import WIDE, Drawing, Panel
from ocpdash.charts.theory import toys
from ocpdash.lessons.reading import about, curves, exactly, read_off
from ocpdash.lessons.step import Choice, Lesson, Now, Step

_WIDTH = replace(DIAMETER, stops=(1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0))
_CLOUDS = {"gouy-chapman-stern": "Cloud of point ions", "lattice-gas": "Cloud of ions that need room"}


def _limit(system: System) -> str:
    return about(system.helmholtz * system.units.uF_cm2, 3)


def _touching(now: Now) -> Drawing:
    """In ångströms, so that the ions grow with the slider."""
    radius, room = now.system.diameter / 2, max(now.system.diameter, _WIDTH.stops[-1])
    shapes = [
        d.metal(-WIDE),
        d.pattern((-WIDE, radius, WIDE, radius), 3.2 * radius, radius),
        d.line((-WIDE, radius), (WIDE, radius), dashed=True),
        d.line((0, 0), (0, radius), heads=2),
        d.label(f"Gap: {about(radius, 3)} Å", (0, 2 * radius), "above"),
        d.label("Metal, charged negative", (0, 0), "below"),
    ]
    caption = "The positive ions act as a sheet of charge through their centres (dashed)."
    return Drawing("A sheet of ions, to scale", [Panel(caption, -0.22 * room, 1.22 * room, shapes)])


def _halves(start: System) -> str:
    return (
        f"It halves: ions {start.diameter:g} Å wide give {_limit(start)} µF/cm², and ions twice as wide give "
        f"{_limit(start.replace(diameter=2 * start.diameter))}. "
        "Each electrode is a plate capacitor whose gap is one ion's radius, and the two are in series."
    )


def _width(now: Now) -> str:
    return f"Ions {exactly(now.system.diameter)} Å wide give {_limit(now.system)} µF/cm²."


def _share(system: System, **changes: float) -> float:
    """Of the limit, for a cloud at zero voltage."""
    return read_off(system, "gouy-chapman-stern", **changes).over_helmholtz


def _cloud(now: Now) -> Drawing:
    """The charge falls off exponentially from one radius, and C is that of a sheet at its mean height."""
    mean = 0.5 / _share(now.system)
    thickness, top = max(mean - 0.5, 1e-3), max(6, 1.4 * mean)
    edges = 0.5 + thickness * np.linspace(0, 4, 21)
    strength = min(0.95, 0.75 / math.sqrt(thickness) + 0.1)
    layers = [
        d.area((-WIDE, low, WIDE, high), d.ION, strength * math.exp((0.5 - low) / thickness))
        for low, high in zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True)
    ]
    shapes = [
        d.metal(-WIDE),
        *layers,
        d.discs([(-3, 0.5)], 0.5, hollow=True),
        d.line((-WIDE, mean), (WIDE, mean), dashed=True),
        d.line((0, 0), (0, mean), heads=2),
        d.label(f"Mean gap: {about(mean * now.system.diameter)} Å", (0, mean), "above"),
        d.label("Metal, charged negative", (0, 0), "below"),
    ]
    caption = "Stronger colour is more charge. The ring is one ion, to scale."
    return Drawing("A smooth cloud of charge", [Panel(caption, -0.18 * top, top, shapes)])


def _creeps(start: System) -> str:
    return (
        "It creeps up toward the limit and never passes it: at zero voltage it is "
        f"{_share(start, density=1e-4):.0%} of the limit for Na³ = 0.0001, "
        f"and {_share(start, density=0.5):.0%} for 0.5. "
        "A smooth cloud is a stack of sheets, none nearer than one radius, and a wider gap always stores less."
    )


def _density(now: Now) -> str:
    return f"At Na³ = {exactly(now.system.density)}, it is {about(100 * _share(now.system))}% of the limit."


def _separate(system: System) -> str:
    return about(image_charges.layer_over_helmholtz(image_charges.bound_spacing(system)))


def _passes(start: System) -> str:
    return (
        f"More: in the cold, {_separate(start)} times the limit at Na³ = {start.density:g}. "
        "Charge that is added to a sheet lands on top of charge. An added ion finds a free spot, and its image all "
        "but hides it from the other bound ions. Lesson 2 shows how, and lesson 4 what heat undoes."
    )


def _gathered(now: Now) -> str:
    return (
        f"At Na³ = {exactly(now.system.density)}, cold separate ions give {_separate(now.system)} times the limit."
        + " The ions away from the metal, left out here, add to that." * (now.system.density > 0.02)
    )


LESSON = Lesson(
    "The Helmholtz limit",
    "Compare what a sheet, a cloud and separate ions can store at a metal.",
    (
        Step(
            setting="A charged metal draws a sheet of ions onto itself. Their centres stop one radius from it.",
            terms=("Capacitance", "Helmholtz limit"),
            question="If the ions were twice as wide, the capacitance would…",
            choices=(
                Choice("double", "That needs a narrower gap. Wider ions hold their charge farther from the metal."),
                Choice("stay the same", "An ion's charge stays the same, but not its distance from the metal."),
                Choice("halve"),
            ),
            task="Change the ions' diameter, and read the axis.",
            controls=(_WIDTH,), picture=_touching, chart=curves({}, top=48), explain=_halves, observe=_width,
        ),
        Step(
            setting="Heat spreads the sheet into a cloud. Mean-field theory treats it as smooth layers of charge.",
            terms=("Mean field", "Na³"),
            question="With ever more ions, the cloud's capacitance…",
            choices=(
                Choice("approaches the limit"),
                Choice("passes the limit", "More ions make the cloud thinner, but none gets inside one radius."),
                Choice("falls to zero", "More ions gather the charge closer to the metal, and so store more."),
            ),
            task="Raise the density as far as it goes. A curve is pale where its ions would overlap.",
            controls=(DENSITY,), picture=_cloud, chart=curves(_CLOUDS, top=25, secret=True), span=(-3, 3),
            explain=_creeps, observe=_density, start=System(density=0.001),
        ),
        Step(
            setting="Real charge is not smooth. It comes as bound ions, each on its own spot with an image.",
            terms=("Bound ion", "Image"),
            question="In the cold, the same charge gathered into separate ions gives a capacitance that is…",
            choices=(
                Choice("less than a sheet's", "Ions keep out of each other's way, so they push back less."),
                Choice("the same", "The gap is the same, but a sheet cannot keep its distance from added charge."),
                Choice("more than a sheet's"),
            ),
            task="Gather the sheet into ions, and smear it out again. Then change the density.",
            controls=(DENSITY,), picture=lambda now: toys.sheet(now.system),
            explain=_passes, observe=_gathered, start=System(density=0.0001), minutes=4,
        ),
    ),
)  # fmt: skip
