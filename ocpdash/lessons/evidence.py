"""Lesson 5: theory against simulation and experiment."""

import numpy as np

from ocpcore import PRESETS, System, temperature_curve
from ocpcore.measurements.glass import LARGEST_MEASURED, model_ceiling
from ocpcore.parameters import GAMMA, PRECISION, TEMPERATURE
from ocpcore.theory import calibrated
from ocpcore.theory.calibrated_range import HOTTEST, coldest
from ocpdash.lessons.step import Lesson, Now, Step, collapse, curves, read_off

_RUN_FIRST = "Press Run Monte Carlo first: this answer is computed from your own run."


def _crossing(system: System) -> str:
    """Where the paper's theory passes through the calibrated curve, and how far it is from it on either side."""
    kelvins = np.geomspace(coldest(system.density), HOTTEST, 200) * system.units.kelvin
    theory, fitted = (
        temperature_curve(system, model, at=kelvins)["capacitance_over_helmholtz"].to_numpy()
        for model in ("minimized", "calibrated")
    )
    gap = theory / fitted - 1
    cold, warm = (f"{_off(gap[index])} at {_about(kelvins[index])}" for index in (0, gap.argmax()))
    crossed = kelvins[1:][np.diff(np.sign(gap)) != 0]
    luck = f"Near {_about(crossed[0])} its errors cancel, so agreement there is luck. " if len(crossed) else ""
    return f"By a curve fitted to many such simulations, the theory is {cold}, and {warm}. {luck}"


def _about(kelvin: float) -> str:
    return f"{float(f'{kelvin:.2g}'):,.0f} K"


def _off(gap: float) -> str:
    return f"{abs(gap):.0%} too {'high' if gap > 0 else 'low'}"


def _agreement(now: Now) -> str:
    if not (now.results and (zero := now.results[0].zero_voltage)):
        return _RUN_FIRST
    theory, cloud = (read_off(now.system, model).over_helmholtz for model in ("minimized", "lattice-gas"))
    covered = calibrated.covers(now.system.replace(temperature=HOTTEST / 2 * now.system.units.kelvin))
    return (
        f"Only near one temperature. Your run gives C(0) = {zero['capacitance_over_helmholtz']:.2f} ± "
        f"{zero['error']:.2f} times the limit, the paper's theory {theory:.2f} and mean-field theory {cloud:.2f}. "
        f"{_crossing(now.system) if covered else ''}"
        "The theory has the main idea right, but leaves out three things: the bulk screens the dipoles, "
        "an ion loses its correlation energy when it leaves the bulk, "
        "and the diffuse layer starts half a diameter from the metal."
    )


def _cost(now: Now) -> str:
    if not (now.results and (error := now.results[0].relative_error)):
        return _RUN_FIRST
    moves = now.results[0].moves / 1e6
    return (
        f"Four times as long. Your run took {moves:,.0f} million moves to reach {error:.2%}, so {error / 2:.2%} "
        f"would take about {4 * moves:,.0f} "
        "million. Random errors fall as the root of the work. A gap between points and curve that stays as the "
        "bars shrink is "
        "real: it comes from the theory's approximations, or from the smallness of the cell."
    )


def _glass(now: Now) -> str:
    weak, strong = (read_off(now.system, gamma=gamma).capacitance_uF_cm2 for gamma in (1, 4))
    return (
        f"Only the voltage. With γ = 4 the collapse is {collapse(now.system, gamma=4)}, near the glass's, but C(0) "
        f"is {strong:.0f} µF/cm², "
        f"{LARGEST_MEASURED / strong:.0f} times below the largest measured. With γ = 1 it is {weak:.0f}, and the "
        f"collapse is {collapse(now.system, gamma=1)}. "
        "The theory explains why the limit is passed and why the capacitance collapses. "
        f"It does not explain the full size, and nor does the simulation. {model_ceiling()}"
    )


LESSON = Lesson(
    "Theory, simulation and experiment",
    "Judge how far the theory can be trusted, against a simulation and against a real glass.",
    (
        Step(
            "A Monte Carlo simulation moves single ions at random and keeps the moves that Boltzmann's law allows.",
            "At zero voltage, the paper's full theory will match it…",
            ("at every temperature", "only near one temperature", "at no temperature"),
            "Run it. Then run it at 300 K and at 3,000 K.",
            (TEMPERATURE,), curves("minimized", "lattice-gas", span=(-1, 1)), _agreement, simulate=True,
        ),
        Step(
            "Each point has an error bar, which shrinks as the run goes on. Drag over the chart to zoom in on one.",
            "To halve the error bars, the run must be…",
            ("twice as long", "four times as long", "ten times as long"),
            "Run it, ask for a finer precision, and compare the moves.",
            (PRECISION,), curves("minimized", "calibrated", span=(-0.6, 0.6)), _cost, simulate=True,
        ),
        Step(
            "Glass between platinum plates stores up to 400 µF/cm², and drops off above about 1 V. The guides "
            "quote that.",
            "By choosing γ, the theory can match…", ("the height and the voltage", "only the voltage", "neither"),
            "Try to reach both guides.",
            (GAMMA,), curves("minimized", span=(-2, 2), guides=True), _glass,
            PRESETS["glass"].system.replace(gamma=1), own_data=True,
        ),
    ),
)  # fmt: skip
