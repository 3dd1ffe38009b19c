"""Lesson 2: an ion and its image."""

from dataclasses import replace

import numpy as np

from ocpcore import System, closed_forms
from ocpcore.parameters import DENSITY, EPSILON
from ocpcore.units import IMAGE_VOLTAGE
from ocpdash.charts import layer, style
from ocpdash.charts.figure import Axis, Figure, settings_note
from ocpdash.lessons.step import Lesson, Now, Step, curves, read_off


def _energy_chart(now: Now) -> Figure:
    figure = layer.ion_energy(now.system, closed_forms.depletion_width(now.system))
    heat = now.system.reduced_temperature * now.system.units.volt
    figure.line(
        "Thermal energy, −kT", [0, float(figure.traces[0]["x"][-1])], [-heat, -heat], style.MODEL_PENS["helmholtz"]
    )
    return figure


def _binding(now: Now) -> str:
    here, water = (IMAGE_VOLTAGE / one.reduced_temperature for one in (now.system, now.system.replace(epsilon=80)))
    width = closed_forms.depletion_width(now.system) * now.system.diameter
    return (
        f"In a glass, yes. At ε = {now.system.epsilon:g} the image alone holds an ion at the wall by {here:.2g} "
        "kT; "
        f"in water, with ε = 80, it would be only {water:.2g} kT. Bound ions leave a bare layer behind, here "
        f"{width:.2g} Å thick. It pulls them back and fills most of the well, so that only a few bind."
    )


def _repulsion_chart(now: Now) -> Figure:
    system, distance = now.system, np.geomspace(1, 30, 60)
    axes = Axis("Distance between two ions (Å)", "distance_A"), Axis("Repulsion (eV)", "energy_eV", True, (2e-5, 3))
    figure = Figure("Two ions on the metal", *axes, [settings_note("system", system.to_dict())])
    x, volt = distance * system.diameter, system.units.volt
    figure.line("Without images", x, volt / distance, style.pen(1))
    figure.line("With images", x, volt * (1 / distance - 1 / np.hypot(distance, 1)), style.pen(0))
    figure.mark(system.diameter / closed_forms.bound_density(system) ** 0.5, "Spacing of bound ions")
    return figure


def _repulsion(now: Now) -> str:
    spacing = closed_forms.bound_density(now.system) ** -0.5
    weaker = 1 / (1 - spacing / np.hypot(spacing, 1))
    return (
        f"Much more weakly. Bound ions sit {spacing * now.system.diameter:.0f} Å apart here, and at that distance "
        "the images cut their repulsion "
        f"{weaker:.0f} times. Each ion is nearly cancelled by its own image, so the pair acts as a dipole, whose "
        "push falls as 1/r³."
    )


def _cheap(now: Now) -> str:
    dense, sparse = (read_off(now.system, density=density).over_helmholtz for density in (0.01, 0.0001))
    return (
        f"More. In the cold, C(0) is {dense:.1f} times the limit at Na³ = 0.01 and {sparse:.1f} times at 0.0001. "
        "Fewer bound ions sit farther "
        "apart and push back less, so it takes less voltage to add one. A hundred times fewer ions gain only about "
        f"{sparse / dense:.1f} times, because C(0) goes as the fourth root of the density."
    )


LESSON = Lesson(
    "An ion and its image",
    "Find out why ions stick to a metal, and why adding one more costs so little.",
    (
        Step(
            "A metal answers a nearby ion with an opposite image charge, which attracts it. The medium weakens "
            "that pull by ε.",
            "At 600 K, is the pull strong enough to hold an ion against heat?",
            ("never", "in a glass, ε = 5", "in any medium"),
            "Raise ε from a glass's 5 to water's 80, and compare the well with kT.",
            (replace(EPSILON, stops=(2.0, 3.0, 5.0, 10.0, 20.0, 40.0, 80.0)),), _energy_chart, _binding,
        ),
        Step(
            "Two bound ions repel each other, but each also feels the other's image.",
            "Compared with two free ions, they repel…",
            ("twice as strongly", "about as strongly", "much more weakly"),
            "Change the density, and compare the curves at the marked spacing.",
            (DENSITY,), _repulsion_chart, _repulsion,
        ),
        Step(
            "Charging moves bound ions from one metal to the other, against that weak repulsion alone. Here T = 0, "
            "so heat no longer resists as it did in lesson 1.",
            "With fewer ions in the conductor, the capacitance at zero voltage is…", ("less", "the same", "more"),
            "Lower the density, and read the curve at V = 0.",
            (DENSITY,), curves("minimized", reduced=True, top=22), _cheap, System(temperature=0),
        ),
    ),
)  # fmt: skip
