"""Lesson 3: why the capacitance collapses."""

from ocpcore import System, closed_forms, voltage_curve
from ocpcore.parameters import AREA_RATIO, GAMMA
from ocpdash.charts.figure import Figure
from ocpdash.charts.layer import Layer
from ocpdash.lessons.step import Lesson, Now, Step, collapse, curves, read_off

CHILLY = System(temperature=50)


def _marked_curve(now: Now) -> Figure:
    return Layer(now.system, now.voltage, now.span).capacitance(now.series)


def _emptied(now: Now) -> str:
    volts = read_off(now.system).collapse_V or 0
    rest, there, after = (row for _, row in voltage_curve(now.system, at=[0, volts, 2 * volts]).iterrows())
    return (
        f"The anode runs empty. At the collapse, {volts:.2g} V, it has {there.bound_1 / rest.bound_1:.1%} of its "
        "bound ions left, while the cathode "
        f"is only {there.bound_2:.0%} full. From then on, charge must come from widening the depletion layer, and "
        "C falls from "
        f"{rest.capacitance_uF_cm2:.0f} to {after.capacitance_uF_cm2:.1f} µF/cm²."
    )


def _sticky(now: Now) -> str:
    weak, strong = (read_off(now.system, gamma=gamma).over_helmholtz for gamma in (1, 4))
    return (
        f"Later. The collapse is {collapse(now.system, gamma=1)} for γ = 1 and {collapse(now.system, gamma=4)} for "
        "γ = 4, since there are more bound "
        f"ions to remove. The price is a lower C(0), {strong:.1f} times the limit against {weak:.1f}: closer "
        "dipoles push harder."
    )


def _lopsided(now: Now) -> str:
    system = now.system.replace(area_ratio=3)
    small, large = (voltage * system.units.volt for voltage in closed_forms.threshold_voltages(system))
    return (
        "Sooner where the small electrode is the anode. For S₂/S₁ = 3, the closed forms put the collapses at "
        f"{small:+.2g} V and {large:+.2g} V. "
        "The small electrode has fewer ions to give. An infinite one never runs out, and then only one collapse is "
        "left."
    )


LESSON = Lesson(
    "Why the capacitance collapses",
    "Connect the sudden drop in capacitance to what the ions are doing.",
    (
        Step(
            "At some voltage the capacitance drops to a small part of its value.",
            "That happens when…", ("the cathode is full of ions", "the anode has no bound ions left",
            "the bulk runs out of ions"),
            "Drag the voltage through the drop.",
            (), _marked_curve, _emptied, CHILLY, scrub=True,
        ),
        Step(
            "Chemistry can make ions stick more firmly than the image alone does. That is γ.",
            "With stickier ions, the collapse comes…", ("sooner", "at the same voltage", "later"),
            "Raise γ from 1 to 4.",
            (GAMMA,), curves("minimized", span=(-0.7, 0.7), top=130), _sticky, CHILLY,
        ),
        Step(
            "Now make the second electrode larger. A positive voltage makes the small one the anode.",
            "The collapse then comes…", ("at the same voltage both ways", "sooner at positive V",
            "sooner at negative V"),
            "Set the area ratio to 3, and then to ∞.",
            (AREA_RATIO,), curves("minimized", span=(-0.6, 0.3)), _lopsided, CHILLY,
        ),
    ),
)  # fmt: skip
