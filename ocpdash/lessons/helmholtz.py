"""Lesson 1: the Helmholtz limit."""

from dataclasses import replace

from ocpcore import System
from ocpcore.parameters import DENSITY, DIAMETER
from ocpcore.units import Units
from ocpdash.lessons.step import Lesson, Now, Step, curves, read_off


def _sheet(now: Now) -> str:
    system = now.system
    here, doubled = (
        system.helmholtz * Units.of(system.epsilon, k * system.diameter, system.valence).uF_cm2 for k in (1, 2)
    )
    return (
        f"It halves. Ions {system.diameter:g} Å wide give {here:.3g} µF/cm², "
        f"and ions twice as wide give {doubled:.3g}. "
        "Each electrode is a plate capacitor whose gap is one ion's radius, and the two are in series."
    )


def _smeared(now: Now) -> str:
    few, many = (read_off(now.system, "gouy-chapman-stern", density=n).over_helmholtz for n in (1e-4, 0.5))
    return (
        f"It creeps up toward the limit and never passes it: at zero voltage it is {few:.0%} of the limit for "
        f"Na³ = 0.0001, and {many:.0%} for 0.5. A smeared cloud is a stack of sheets, none nearer than one radius, "
        "and a wider gap always stores less. Once ions must queue for room (the lattice gas), a high voltage even "
        "makes it fall again."
    )


def _discrete(now: Now) -> str:
    dipoles, cloud = (read_off(now.system, model, density=0.01) for model in ("minimized", "lattice-gas"))
    return (
        f"Sometimes more. At Na³ = 0.01 and this temperature, discrete ions give {dipoles.over_helmholtz:.2f} "
        "times "
        f"the limit, and the crowded cloud gives {cloud.over_helmholtz:.2f}. A plain capacitor would need a gap of "
        f"{dipoles.thickness_A:.2g} Å to match the first, where touching ions leave {now.system.diameter:g} Å. "
        "With "
        "very few ions, heat wins and they too stay below it. The next lesson shows how the limit can be passed."
    )


LESSON = Lesson(
    "The Helmholtz limit",
    "See why no theory of smeared-out charge can store more than a sheet of ions touching the metal.",
    (
        Step(
            "A charged metal draws a sheet of ions onto itself. Their centres stop one radius from it.",
            "If the ions were twice as wide, the capacitance would…", ("double", "stay the same", "halve"),
            "Change the ions' diameter, and read the axis.",
            (replace(DIAMETER, stops=(1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0)),), curves(span=(-1, 1), top=48), _sheet,
        ),
        Step(
            "Heat spreads the sheet into a cloud. Mean-field theory treats that cloud as smooth layers of charge.",
            "With ever more ions, the cloud's capacitance…",
            ("passes the limit", "approaches the limit", "falls to zero"),
            "Raise the density as far as it goes.",
            (DENSITY,), curves("gouy-chapman-stern", "lattice-gas", span=(-3, 3)), _smeared, System(density=0.001),
        ),
        Step(
            "Real ions are not smooth layers. The full theory keeps them apart, each on its own spot of the metal.",
            "Compared with the limit, discrete ions store…", ("always less", "the same", "sometimes more"),
            "Find the densities at which the blue curve passes the dotted line.",
            (DENSITY,), curves("minimized", "lattice-gas", span=(-1.5, 1.5), top=100), _discrete,
            System(density=0.0001),
        ),
    ),
)  # fmt: skip
