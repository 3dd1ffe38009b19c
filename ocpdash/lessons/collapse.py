"""Lesson 3: why the capacitance collapses."""

from dataclasses import replace

from ocpcore import System
from ocpcore.parameters import AREA_RATIO, GAMMA
from ocpdash.charts.theory.layer import Layer, Scene, state_at
from ocpdash.lessons import pictures
from ocpdash.lessons.reading import FULL, about, collapse, curves, exactly, read_off
from ocpdash.lessons.step import Choice, Lesson, Now, Step

CHILLY = System(temperature=50)
_STICKY, _LOPSIDED = (-0.7, 0.7), (-0.45, 0.45)


def _scene(now: Now) -> Scene:
    scene = Layer(now.system, 0 if now.veiled else now.voltage, now.span).scene()
    return (
        replace(scene, story="Both metals hold bound ions (filled), each with its image.") if now.veiled else scene
    )


def _empties(start: System) -> str:
    volts = read_off(start).collapse_V or 0
    beyond = float(about(2 * volts))
    there, after = state_at(start, volts), state_at(start, beyond)["capacitance_uF_cm2"]
    return (
        f"The anode runs empty. At {start.temperature:g} K and the collapse, {about(volts)} V, it has "
        f"{there['bound_1'][1] / there['bound_1'][0]:.1%} of its bound ions left, "
        f"while ions fill only {there['bound_2'][1]:.0%} of the room on the cathode. "
        "More charge must then come from widening the depletion layer, "
        f"and the capacitance falls from {after[0]:.0f} µF/cm² at 0 V to {after[1]:.1f} at {beyond:g} V."
    )


def _voltage(now: Now) -> str:
    state = state_at(now.system, now.voltage)
    rest, bound = state["bound_2" if now.voltage < 0 else "bound_1"]
    who = "the anode" if now.voltage else "each metal"
    return (
        f"At {exactly(now.voltage)} V, {who} has {bound / rest:.0%} of the ions that it began with, "
        f"and the capacitance is {about(state['capacitance_uF_cm2'][1])} µF/cm²."
    )


def _later(start: System) -> str:
    weak, strong = (start.replace(gamma=gamma) for gamma in (1, 4))
    return (
        f"At {start.temperature:g} K the collapse is {collapse(weak, _STICKY)} for γ = 1, "
        f"and {collapse(strong, _STICKY)} for γ = 4. "
        "There are more bound ions to remove. The price is a lower capacitance at zero voltage, "
        f"{read_off(strong).over_helmholtz:.1f} times the limit against {read_off(weak).over_helmholtz:.1f}: "
        "closer dipoles push harder."
    )


def _stickiness(now: Now) -> str:
    return f"With γ = {exactly(now.system.gamma)}, the collapse is {collapse(now.system, now.span)}."


def _sooner(start: System) -> str:
    system = start.replace(area_ratio=3)
    return (
        f"Sooner at positive voltage. At {start.temperature:g} K and S₂/S₁ = 3, "
        f"metal 1 runs out {collapse(system, _LOPSIDED)}, "
        f"and metal 2 only {collapse(system, _LOPSIDED, -1)}. "
        "The small electrode has fewer ions to give. An infinite one never runs out."
    )


def _areas(now: Now) -> str:
    return (
        f"With S₂/S₁ = {exactly(now.system.area_ratio)}, the collapse at positive voltage is "
        f"{collapse(now.system, now.span)}, and the other is {collapse(now.system, now.span, -1)}."
    )


LESSON = Lesson(
    "Why the capacitance collapses",
    "Connect the sudden drop in capacitance to what the ions are doing.",
    (
        Step(
            setting="It is 50 K in this lesson. At some voltage the capacitance drops to a fraction of its value.",
            terms=("Anode", "Cathode", "Collapse"),
            question="The capacitance collapses when…",
            choices=(
                Choice("the anode has no bound ions left"),
                Choice("the cathode is full of ions", "It gains what the anode loses, and stays nearly empty."),
                Choice("the conductor runs out of ions", "Only its skin takes part. The middle keeps its ions."),
            ),
            task="Drag the voltage through the drop.",
            picture=_scene, chart=curves(FULL, top=100, pointer=True), span=(-0.3, 0.3), scrub=True,
            explain=_empties, observe=_voltage, start=CHILLY, minutes=4, picture_share=0.52,
        ),
        Step(
            setting="Chemistry can make ions stick more firmly than the image alone does.",
            terms=("γ",),
            question="With stickier ions, the collapse comes…",
            choices=(
                Choice("at a lower voltage", "Stickier ions are more numerous, so the anode lasts longer."),
                Choice("at the same voltage", "Both metals are equally sticky, but now more ions must cross."),
                Choice("at a higher voltage"),
            ),
            task="Empty metal 1 with 0.2 V. Then raise γ to 4.",
            controls=(GAMMA,), picture=pictures.plates, span=_STICKY, scrub=True,
            chart=curves(FULL, top=130, beside=("With γ = 1", CHILLY), pointer=True),
            explain=_later, observe=_stickiness, start=CHILLY,
        ),
        Step(
            setting="Now make metal 2 larger. A positive voltage makes the small one, metal 1, the anode.",
            terms=("S₂/S₁",),
            question="With a larger metal 2, the collapse comes…",
            choices=(
                Choice("equally soon both ways", "That needs both metals to start with the same number of ions."),
                Choice("sooner at positive voltage"),
                Choice("sooner at negative voltage", "Then the large metal is the anode, and it has more to give."),
            ),
            task="Set the area ratio to 3, and drag the voltage both ways.",
            controls=(AREA_RATIO,), picture=pictures.plates, span=_LOPSIDED, scrub=True,
            chart=curves(FULL, top=250, pointer=True),
            explain=_sooner, observe=_areas, start=CHILLY,
        ),
    ),
)  # fmt: skip
